package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.Diagnostics;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** However a call is deferred, it runs in the context of whoever asked for it, and never in that of whoever lets it go on. */
class DeferredContextTest {
    private final ThreadLocal<String> user = new ThreadLocal<>();
    private final Diagnostics.Registration carrying = Diagnostics.carryContext(user::get, user::set);
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<String> signal = new MutableSignal<>();
    private final List<String> seen = new ArrayList<>();

    @AfterEach
    void stopCarrying() {
        carrying.close();
    }

    private void note(Object value) {
        seen.add(value + " as " + user.get());
    }

    private void as(String name, Runnable action) {
        user.set(name);
        action.run();
        assertThat(user.get()).isEqualTo(name);
        user.remove();
    }

    @Test
    void theSlotsAfterABlockingOne() {
        for (ConnectionType type : List.of(BLOCKING_QUEUED, DIRECT, BLOCKING_QUEUED, QUEUED)) {
            signal.connect(receiver, type, this::note);
        }
        as("alice", () -> Signals.emitAsync(signal, "a"));
        as("bob", loop::runUntilIdle);
        assertThat(seen).hasSize(4).containsOnly("a as alice");
    }

    @Test
    void theSlotsAfterAWaitForRoom() {
        signal.connect(receiver, ConnectOptions.of(QUEUED).bounded(1, Overflow.WAIT), this::note);
        signal.connect(this::note);
        as("alice", () -> Signals.emitAsync(signal, "a"));
        as("bob", () -> Signals.emitAsync(signal, "b"));
        as("carol", loop::runUntilIdle);
        assertThat(seen).containsExactlyInAnyOrder("a as alice", "a as alice", "b as bob", "b as bob");
    }

    @Test
    void aValueThatFlowControlHolds() {
        signal.connect(receiver, ConnectOptions.of(QUEUED).debounced(Duration.ofSeconds(1)), this::note);
        signal.connect(receiver, ConnectOptions.of(QUEUED).throttled(Duration.ofSeconds(1)), this::note);
        as("alice", () -> signal.emit("a"));
        as("bob", () -> signal.emit("b"));
        as("carol", () -> loop.advance(Duration.ofSeconds(1)));
        assertThat(seen).containsExactly("a as alice", "b as bob", "b as bob");
    }

    @Test
    void aFunctionAndAClose() {
        receiver.destroyed().connect(same -> note("close"));
        as("alice", () -> Signals.invokeAsync(receiver, () -> seen.add("call as " + user.get())));
        as("bob", receiver::closeLater);
        as("carol", loop::runUntilIdle);
        assertThat(seen).containsExactly("call as alice", "close as bob");
    }

    @Test
    void theResultOfAStage() {
        CompletableFuture<String> reply = new CompletableFuture<>();
        as("alice", () -> Signals.deliver(reply, receiver, this::note, this::note));
        as("bob", () -> reply.complete("a"));
        loop.runUntilIdle();
        assertThat(seen).containsExactly("a as alice");
    }

    @Test
    void theItemsThatPassThroughAPublisherAndASubscriber() {
        MutableSignal<String> relay = new MutableSignal<>();
        relay.connect(receiver, BLOCKING_QUEUED, this::note);
        Signals.emitAll(relay, Signals.toPublisher(signal));
        as("alice", () -> signal.emit("a"));
        as("bob", () -> signal.emit("b"));
        as("carol", loop::runUntilIdle);
        assertThat(seen).containsExactly("a as alice", "b as bob");
    }

    @Test
    void theItemsOfAPublisherThatAnswersInsideRequest() {
        signal.connect(receiver, BLOCKING_QUEUED, this::note);
        Flow.Publisher<String> two = subscriber -> subscriber.onSubscribe(new Flow.Subscription() {
            private int sent;

            @Override
            public void request(long count) {
                if (sent < 2) {
                    subscriber.onNext("item " + sent++);
                }
            }

            @Override
            public void cancel() {}
        });
        as("alice", () -> Signals.emitAll(signal, two));
        as("bob", loop::runUntilIdle);
        assertThat(seen).containsExactly("item 0 as alice", "item 1 as alice");
    }
}
