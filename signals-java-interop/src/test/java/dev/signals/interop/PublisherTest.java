package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.testing.ManualLoop;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subscribers.TestSubscriber;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.reactivestreams.FlowAdapters;

class PublisherTest {
    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender, "counted");

    private Probe subscribe(ConnectOptions options) {
        return new Probe().on(Signals.toPublisher(signal, options));
    }

    private static ConnectOptions bounded(int capacity, Overflow overflow) {
        return ConnectOptions.of(QUEUED).bounded(capacity, overflow);
    }

    @Test
    void itBuffersUntilAskedAndCompletesAfterItsBuffer() {
        Flow.Publisher<Integer> publisher = Signals.toPublisher(signal);
        assertThat(signal.connectionCount()).isZero();
        Probe slow = new Probe().on(publisher);
        Probe fast = new Probe().on(publisher).request(Long.MAX_VALUE);

        Support.upTo(3).forEach(signal::emit);
        sender.close();

        assertThat(fast.values).containsExactly(0, 1, 2);
        assertThat(fast.ended).isCompleted();
        assertThat(slow.request(2).values).containsExactly(0, 1);
        assertThat(slow.ended).isNotDone();
        assertThat(slow.request(1).values).containsExactly(0, 1, 2);
        assertThat(slow.ended).isCompleted();
    }

    @Test
    void completionNeedsNoDemand() {
        Probe early = new Probe().on(Signals.toPublisher(signal));
        sender.close();

        assertThat(early.ended).isCompleted();
        assertThat(new Probe().on(Signals.toPublisher(signal)).ended).isCompleted();
    }

    @Test
    void itIsConnectedBeforeOnSubscribeAndSilentDuringIt() {
        Probe probe = new Probe() {
            @Override
            public void onSubscribe(Flow.Subscription given) {
                given.request(1);
                signal.emit(1);
                values.add(0);
            }
        };

        assertThat(probe.on(Signals.toPublisher(signal)).values).containsExactly(0, 1);
    }

    @Test
    void droppingOptionsApplyToEachBuffer() {
        Probe latest = subscribe(ConnectOptions.of(QUEUED).conflated());
        Probe newest = subscribe(bounded(2, Overflow.DROP_OLDEST));
        Probe oldest = subscribe(bounded(2, Overflow.DROP_NEWEST));
        Probe once = subscribe(ConnectOptions.of(QUEUED).singleShot());

        Support.upTo(5).forEach(signal::emit);

        assertThat(latest.request(9).values).containsExactly(4);
        assertThat(newest.request(9).values).containsExactly(3, 4);
        assertThat(oldest.request(9).values).containsExactly(0, 1);
        assertThat(once.request(9).values).containsExactly(0);
        assertThat(once.ended).isCompleted();
    }

    @Test
    void aFullBufferFailsOrHoldsTheEmitter() {
        Probe failing = subscribe(bounded(1, Overflow.FAIL));
        signal.emit(0);
        assertThatThrownBy(() -> signal.emit(1)).isInstanceOf(DeliveryException.class);
        failing.subscription.cancel();

        Probe waiting = subscribe(bounded(1, Overflow.WAIT));
        signal.emit(2);
        CompletableFuture<Void> third = Signals.emitAsync(signal, 3);
        assertThat(third).isNotDone();
        assertThat(waiting.request(1).values).containsExactly(2);
        assertThat(third).isCompleted();

        CompletableFuture<Void> fourth = Signals.emitAsync(signal, 4);
        waiting.subscription.cancel();
        assertThat(fourth).isCompleted();
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void aBlockingEmitWaitsForDemand() {
        Probe probe = subscribe(ConnectOptions.of(BLOCKING_QUEUED));
        CompletableFuture<Void> emit = Signals.emitAsync(signal, 1);
        assertThat(emit).isNotDone();

        probe.request(2);
        signal.emit(2);

        assertThat(emit).isCompleted();
        assertThat(probe.values).containsExactly(1, 2);
    }

    @Test
    void anOnNextThatWouldWaitForItselfIsTold() {
        List<Throwable> thrown = new ArrayList<>();
        Probe probe = new Probe() {
            @Override
            public void onNext(Integer value) {
                try {
                    signal.emit(2);
                } catch (DeadlockException deadlock) {
                    thrown.add(deadlock);
                }
            }
        };
        probe.on(Signals.toPublisher(signal, ConnectOptions.of(BLOCKING_QUEUED)))
                .request(5);

        signal.emit(1);

        assertThat(thrown).hasSize(1);
    }

    @Test
    void nullEndsTheSubscriptionInItsTurn() {
        Probe probe = new Probe().on(Signals.toPublisher(signal));
        Arrays.asList(1, null, 2).forEach(signal::emit);

        assertThat(probe.request(9).values).containsExactly(1);
        assertThat(Support.failureOf(probe.ended))
                .isInstanceOf(NullPointerException.class)
                .hasMessageContaining("counted");
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void aThrowingSubscriberIsCancelledAndReported() {
        IllegalStateException failure = new IllegalStateException("planted");
        Probe probe = new Probe() {
            @Override
            public void onNext(Integer value) {
                throw failure;
            }
        };
        probe.on(Signals.toPublisher(signal)).request(5);

        assertThat(Support.uncaught(() -> signal.emit(1))).containsExactly(failure);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void onALoopItKeepsThatLoopsTime() {
        ManualLoop loop = new ManualLoop();
        ConnectOptions debounced = ConnectOptions.of(QUEUED).debounced(Duration.ofSeconds(1));
        Probe probe =
                new Probe().on(Signals.toPublisher(signal, loop, debounced)).request(9);

        Support.upTo(3).forEach(signal::emit);
        loop.advance(Duration.ofMillis(999));
        assertThat(probe.values).isEmpty();
        loop.advance(Duration.ofMillis(1));
        assertThat(probe.values).containsExactly(2);
    }

    @Test
    void onALoopABacklogGivesWayToOtherTasks() {
        ManualLoop loop = new ManualLoop();
        Probe probe = new Probe().on(Signals.toPublisher(signal, loop, ConnectOptions.of(QUEUED)));
        Support.upTo(1000).forEach(signal::emit);

        assertThat(probe.request(1000).values).isEmpty();
        loop.runOne();
        assertThat(probe.values).hasSizeBetween(1, 999);
        loop.runUntilIdle();
        assertThat(probe.values).isEqualTo(Support.upTo(1000));
    }

    @Test
    void aRejectingExecutorFailsTheSubscriber() {
        Executor rejecting = task -> Support.raise(new RejectedExecutionException("no"));

        Probe probe = new Probe().on(Signals.toPublisher(signal, rejecting, ConnectOptions.of(QUEUED)));

        assertThat(Support.failureOf(probe.ended)).isInstanceOf(DeliveryException.class);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void badOptionsFailAtTheCall() {
        assertThatIllegalArgumentException().isThrownBy(() -> Signals.toPublisher(signal, ConnectOptions.of(DIRECT)));
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Signals.toPublisher(signal, ConnectOptions.of(QUEUED).weak()));
    }

    @Test
    void racingEmittersAndRequestsLoseNothing() throws InterruptedException {
        int each = 20_000;
        Probe probe = subscribe(bounded(8, Overflow.WAIT));
        List<Thread> emitters = Stream.of(0, each)
                .map(from -> new Thread(() -> IntStream.range(from, from + each).forEach(signal::emit)))
                .toList();
        emitters.forEach(Thread::start);
        for (int i = 0; i < 2 * each; i++) {
            probe.request(1);
        }
        for (Thread emitter : emitters) {
            emitter.join();
        }
        sender.close();
        probe.ended.join();

        assertThat(probe.values).hasSize(2 * each).doesNotHaveDuplicates();
        assertThat(probe.values.stream().filter(value -> value < each)).isSorted();
        assertThat(probe.values.stream().filter(value -> value >= each)).isSorted();
    }

    @Test
    void rxJavaReadsASignalAndHoldsItsEmitterBack() {
        TestSubscriber<Integer> rx = Flowable.fromPublisher(
                        FlowAdapters.toPublisher(Signals.toPublisher(signal, bounded(4, Overflow.WAIT))))
                .observeOn(Schedulers.computation(), false, 2)
                .test();

        Support.upTo(5000).forEach(signal::emit);
        sender.close();

        rx.awaitDone(50, TimeUnit.SECONDS)
                .assertValueSequence(Support.upTo(5000))
                .assertComplete();
    }
}
