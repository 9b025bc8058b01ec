package dev.signals;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.engine.objects.CallContext;
import dev.signals.loop.EventLoop;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DiagnosticsTest {
    private static final ThreadLocal<String> CONTEXT = new ThreadLocal<>();

    private final boolean debugBefore = Diagnostics.setDebug(false);
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private final List<String> seen = new CopyOnWriteArrayList<>();
    private Diagnostics.Registration carrying = () -> {};

    @AfterEach
    void restore() {
        Diagnostics.setDebug(debugBefore);
        carrying.close();
    }

    @Test
    void debugShowsWhereAFailedCallWasEmittedAndConnected() {
        assertThat(Diagnostics.setDebug(true)).isFalse();
        for (ConnectOptions options : queueingOptions()) {
            try (Connection unused = connectFailing(options)) {
                emitOne();
                Throwable[] sites = catchThrowable(() -> loop.advance(Duration.ofSeconds(1)))
                        .getSuppressed();
                assertThat(sites).as("%s", options).hasSize(2);
                assertThat(sites[0]).hasMessageStartingWith("Emitted here").hasStackTraceContaining("emitOne");
                assertThat(sites[1]).hasMessageStartingWith("Connected here").hasStackTraceContaining("connectFailing");
            }
        }
    }

    @Test
    void whenOffNothingIsRecordedOrWrapped() {
        connectFailing(ConnectOptions.of(QUEUED));
        emitOne();
        Diagnostics.setDebug(true);
        assertThatThrownBy(loop::runUntilIdle).hasMessage("slot").hasNoSuppressedExceptions();
        Diagnostics.setDebug(false);
        Object value = new Object();
        assertThat(CallContext.wrap(value)).isSameAs(value);
    }

    @Test
    void anExceptionThrownAgainAndAgainDoesNotGrowWithoutEnd() {
        Diagnostics.setDebug(true);
        RuntimeException shared = new RuntimeException();
        loop.setErrorHandler((failure, source) -> seen.add("failed"));
        signal.connect(receiver, QUEUED, value -> {
            throw shared;
        });
        for (int i = 0; i < 100; i++) {
            emitOne();
        }
        loop.runUntilIdle();
        assertThat(seen).hasSize(100);
        assertThat(shared.getSuppressed()).hasSizeBetween(2, 20);
    }

    @Test
    void theEmittersContextReachesEveryKindOfQueuedSlot() {
        carrying = Diagnostics.carryContext(CONTEXT::get, CONTEXT::set);
        for (ConnectOptions options : queueingOptions()) {
            signal.connect(receiver, options, value -> seen.add(CONTEXT.get()));
        }
        CONTEXT.set("request");
        emitOne();
        receiver.invokeLater(() -> seen.add(CONTEXT.get()));
        CONTEXT.set("loop");
        loop.advance(Duration.ofSeconds(1));
        assertThat(seen).hasSize(queueingOptions().size() + 1).containsOnly("request");
        assertThat(CONTEXT.get()).isEqualTo("loop");
    }

    @Test
    void theLoopsOwnContextComesBackAfterAFailure() {
        try (EventLoop worker = EventLoop.start("worker")) {
            SignalObject far = new SignalObject(worker);
            worker.execute(() -> CONTEXT.set("own"));
            carrying = Diagnostics.carryContext(CONTEXT::get, CONTEXT::set);
            signal.connect(far, BLOCKING_QUEUED, value -> {
                throw new IllegalStateException(CONTEXT.get());
            });
            CONTEXT.set("request");
            assertThatThrownBy(this::emitOne).hasMessage("request");
            worker.execute(() -> seen.add(CONTEXT.get()));
        }
        assertThat(seen).containsExactly("own");
    }

    @Test
    void aConflatedValueBringsItsOwnContextUntilTheHookIsClosed() {
        carrying = Diagnostics.carryContext(CONTEXT::get, CONTEXT::set);
        signal.connect(receiver, ConnectOptions.of(QUEUED).conflated(), value -> seen.add(CONTEXT.get()));
        for (String context : List.of("dropped", "kept")) {
            CONTEXT.set(context);
            emitOne();
        }
        carrying.close();
        CONTEXT.set("loop");
        loop.runUntilIdle();
        CONTEXT.set("not carried");
        emitOne();
        CONTEXT.set("loop");
        loop.runUntilIdle();
        assertThat(seen).containsExactly("kept", "loop");
    }

    private static List<ConnectOptions> queueingOptions() {
        ConnectOptions queued = ConnectOptions.of(QUEUED);
        return List.of(
                queued,
                queued.singleShot(),
                queued.bounded(2, Overflow.WAIT),
                queued.throttled(Duration.ofMillis(5)),
                queued.debounced(Duration.ofMillis(5)));
    }

    private Connection connectFailing(ConnectOptions options) {
        return signal.connect(receiver, options, value -> {
            throw new IllegalStateException("slot");
        });
    }

    private void emitOne() {
        signal.emit(1);
    }
}
