package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AsyncTest {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private final List<Object> seen = new ArrayList<>();
    private final IllegalStateException failure = new IllegalStateException("planted");

    @Test
    void emitAsyncCompletesAfterTheBlockingSlotsInOrder() {
        signal.connect(value -> seen.add("first"));
        signal.connect(receiver, BLOCKING_QUEUED, value -> seen.add("blocking"));
        signal.connect(value -> seen.add("last"));

        CompletableFuture<Void> emit = Signals.emitAsync(signal, 1);

        assertThat(emit).isNotDone();
        assertThat(seen).containsExactly("first");
        loop.runUntilIdle();
        assertThat(emit).isCompleted();
        assertThat(seen).containsExactly("first", "blocking", "last");
    }

    @Test
    void everyWaitMayTargetTheCallersOwnLoop() {
        try (EventLoop own = EventLoop.forCurrentThread()) {
            SignalObject here = new SignalObject();
            MutableQuery<Integer, Integer> query = new MutableQuery<>();
            signal.connect(here, BLOCKING_QUEUED, seen::add);
            query.connect(here, BLOCKING_QUEUED, value -> value + 1);

            CompletableFuture<Void> emit = Signals.emitAsync(signal, 1);
            CompletableFuture<Integer> ask = Signals.askLastAsync(query, 1);
            CompletableFuture<Boolean> invoke = Signals.invokeAsync(here, own::isCurrent);
            assertThat(List.of(emit, ask, invoke)).noneMatch(CompletableFuture::isDone);
            own.processEvents();

            assertThat(emit).isCompleted();
            assertThat(ask).isCompletedWithValue(2);
            assertThat(invoke).isCompletedWithValue(true);
        }
    }

    @Test
    void everyArityIsEmitted() {
        MutableSignal0 none = new MutableSignal0();
        MutableSignal2<Integer, Integer> two = new MutableSignal2<>();
        MutableSignal3<Integer, Integer, Integer> three = new MutableSignal3<>();
        none.connect(() -> seen.add(0));
        two.connect((a, b) -> seen.add(a + "" + b));
        three.connect((a, b, c) -> seen.add(a + "" + b + c));

        assertThat(Signals.emitAsync(none)).isCompleted();
        assertThat(Signals.emitAsync(two, 1, 2)).isCompleted();
        assertThat(Signals.emitAsync(three, 1, 2, 3)).isCompleted();
        assertThat(seen).containsExactly(0, "12", "123");
    }

    @Test
    void failuresGoToTheFutureAfterAllSlotsRan() {
        IllegalStateException second = new IllegalStateException("second");
        signal.connect(value -> Support.raise(failure));
        signal.connect(receiver, BLOCKING_QUEUED, value -> Support.raise(second));

        CompletableFuture<Void> emit = Signals.emitAsync(signal, 1);
        loop.runUntilIdle();

        assertThat(Support.failureOf(emit)).isSameAs(failure).hasSuppressedException(second);
    }

    @Test
    void cancellingWithdrawsACallThatHasNotStarted() {
        MutableQuery<Integer, Boolean> query = new MutableQuery<>();
        query.connect(receiver, BLOCKING_QUEUED, seen::add);
        signal.connect(receiver, BLOCKING_QUEUED, seen::add);
        signal.connect(seen::add);

        Signals.emitAsync(signal, 1).cancel(false);
        Signals.askAllAsync(query, 2).cancel(false);
        Signals.askLastAsync(query, 3).cancel(false);
        Signals.askFirstAsync(query, 4, answer -> true).cancel(false);
        Signals.invokeAsync(receiver, () -> seen.add(5)).cancel(false);
        loop.runUntilIdle();

        assertThat(seen).isEmpty();
    }

    @Test
    void queriesGiveAllAnswersTheLastOrTheFirstThatPasses() {
        MutableQuery<Integer, Integer> query = new MutableQuery<>();
        assertThat(Signals.askLastAsync(query, 1)).isCompletedWithValue(null);
        query.connect(value -> value + 1);
        query.connect(receiver, BLOCKING_QUEUED, value -> value + 2);
        query.connect(value -> 12 / value);

        CompletableFuture<List<Integer>> all = Signals.askAllAsync(query, 1);
        CompletableFuture<Integer> last = Signals.askLastAsync(query, 1);
        CompletableFuture<Integer> first = Signals.askFirstAsync(query, 0, answer -> answer > 1);
        CompletableFuture<Integer> none = Signals.askFirstAsync(query, 1, answer -> false);
        CompletableFuture<Integer> failing = Signals.askLastAsync(query, 0);
        loop.runUntilIdle();

        assertThat(all).isCompletedWithValue(List.of(2, 3, 12));
        assertThat(last).isCompletedWithValue(12);
        assertThat(first).isCompletedWithValue(2);
        assertThat(none).isCompletedWithValue(null);
        assertThat(Support.failureOf(failing)).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void invokeAsyncFailsIfTheObjectClosesOrHasNoLoop() {
        CompletableFuture<Integer> invoke = Signals.invokeAsync(receiver, () -> 1);
        receiver.close();

        assertThat(Support.failureOf(invoke)).isInstanceOf(DeliveryException.class);
        assertThat(Support.failureOf(Signals.invokeAsync(new SignalObject(), () -> 1)))
                .hasMessageContaining("no loop");
    }

    @Test
    void aStagesOutcomeIsQueuedToTheReceiversLoop() {
        CompletableFuture<Integer> failing = new CompletableFuture<>();
        Connection connection = Signals.deliver(
                CompletableFuture.completedFuture(1), receiver, value -> seen.add(loop.isCurrent()), seen::add);
        Signals.deliver(failing.thenApply(value -> value), receiver, seen::add, seen::add);
        failing.completeExceptionally(failure);

        assertThat(seen).isEmpty();
        loop.runUntilIdle();

        assertThat(seen).containsExactly(true, failure);
        assertThat(connection.isConnected()).isFalse();
    }

    @Test
    void deliveryFollowsAMove() {
        ManualLoop other = new ManualLoop("other");
        Signals.deliver(CompletableFuture.completedFuture(1), receiver, seen::add, seen::add);
        loop.runInside(() -> receiver.moveTo(other));

        loop.runUntilIdle();
        assertThat(seen).isEmpty();
        other.runUntilIdle();
        assertThat(seen).containsExactly(1);
    }

    @Test
    void nothingIsDeliveredAfterADisconnectOrAClose() {
        CompletableFuture<Integer> done = CompletableFuture.completedFuture(1);
        CompletableFuture<Integer> late = new CompletableFuture<>();
        Signals.deliver(done, receiver, seen::add, seen::add).disconnect();
        loop.runUntilIdle();
        Signals.deliver(done, receiver, seen::add, seen::add);
        Signals.deliver(late, receiver, seen::add, seen::add);

        receiver.close();
        assertThat(Signals.deliver(done, receiver, seen::add, seen::add).isConnected())
                .isFalse();
        assertThat(late.complete(2)).isTrue();
        loop.runUntilIdle();

        assertThat(seen).isEmpty();
    }

    @Test
    void aDeliveryThatCannotBeMadeIsNotLostSilently() {
        CompletableFuture<Integer> done = CompletableFuture.completedFuture(1);
        assertThatThrownBy(() -> Signals.deliver(done, new SignalObject(), seen::add, seen::add))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("no loop");

        loop.setErrorHandler((error, source) -> seen.add(error.getClass()));
        loop.setMaxPending(1);
        Signals.deliver(done, receiver, value -> Support.raise(failure), seen::add);
        Signals.deliver(done, receiver, seen::add, seen::add);
        loop.runUntilIdle();

        assertThat(seen).containsExactly(DeliveryException.class, IllegalStateException.class);
    }
}
