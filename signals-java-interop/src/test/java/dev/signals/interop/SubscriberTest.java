package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SenderClosedException;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.testing.ManualLoop;
import io.reactivex.rxjava3.core.Flowable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.reactivestreams.FlowAdapters;

class SubscriberTest {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject sender = new SignalObject(loop);
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);
    private final List<Object> seen = new ArrayList<>();
    private final AtomicLong requested = new AtomicLong();
    private final AtomicBoolean cancelled = new AtomicBoolean();
    private final IllegalStateException failure = new IllegalStateException("planted");

    private Flow.Publisher<Integer> watched(Flowable<Integer> source) {
        return FlowAdapters.toFlowPublisher(
                source.doOnRequest(requested::addAndGet).doOnCancel(() -> cancelled.set(true)));
    }

    @Test
    void aBlockingSlotHoldsRxJavaBack() {
        signal.connect(receiver, BLOCKING_QUEUED, seen::add);

        CompletableFuture<Void> done = Signals.emitAll(signal, watched(Flowable.range(0, 3)));

        assertThat(requested).hasValue(1);
        while (seen.size() < 3) {
            assertThat(done).isNotDone();
            assertThat(requested.get()).isLessThanOrEqualTo(seen.size() + 1);
            loop.runOne();
        }
        assertThat(seen).containsExactly(0, 1, 2);
        assertThat(done).isCompleted();
    }

    @Test
    void aWaitingBufferHoldsItBackAndAutoSlotsKeepTheOrder() {
        List<Integer> auto = new ArrayList<>();
        signal.connect(receiver, auto::add);
        signal.connect(receiver, ConnectOptions.of(QUEUED).bounded(4, Overflow.WAIT), seen::add);

        watched(Flowable.range(0, 100)).subscribe(Signals.toSubscriber(signal));

        assertThat(requested).hasValue(5);
        loop.runUntilIdle();
        assertThat(seen).isEqualTo(Support.upTo(100));
        assertThat(auto).isEqualTo(Support.upTo(100));
    }

    @Test
    void aLongSynchronousSourceDoesNotDeepenTheStack() {
        signal.connect(seen::add);

        assertThat(Signals.emitAll(signal, watched(Flowable.range(0, 100_000)))).isCompleted();
        assertThat(seen).isEqualTo(Support.upTo(100_000));
    }

    @Test
    void theJdksPublisherDrivesASlotOnAnotherThread() {
        CompletableFuture<Void> done;
        try (EventLoop worker = EventLoop.start("worker")) {
            signal.connect(new SignalObject(worker), BLOCKING_QUEUED, seen::add);
            try (SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>()) {
                done = Signals.emitAll(signal, publisher);
                Support.upTo(2000).forEach(publisher::submit);
            }
            done.join();
        }
        assertThat(seen).isEqualTo(Support.upTo(2000));
    }

    @Test
    void thePublishersErrorComesAfterItsLastItem() {
        signal.connect(receiver, BLOCKING_QUEUED, seen::add);

        CompletableFuture<Void> done =
                Signals.emitAll(signal, watched(Flowable.just(1).concatWith(Flowable.error(failure))));
        loop.runUntilIdle();

        assertThat(seen).containsExactly(1);
        assertThat(Support.failureOf(done)).isSameAs(failure);
    }

    @Test
    void aFailingSlotCancelsAndFails() {
        signal.connect(receiver, BLOCKING_QUEUED, value -> Support.raise(failure));

        CompletableFuture<Void> midway = Signals.emitAll(signal, watched(Flowable.range(0, 9)));
        CompletableFuture<Void> atTheEnd = Signals.emitAll(signal, FlowAdapters.toFlowPublisher(Flowable.just(1)));
        loop.runUntilIdle();

        assertThat(Support.failureOf(midway)).isSameAs(failure);
        assertThat(Support.failureOf(atTheEnd)).isSameAs(failure);
        assertThat(cancelled).isTrue();
        assertThat(requested).hasValue(1);
    }

    @Test
    void cancellingTheFutureCancelsTheSubscriptionAndTheWaitingEmit() {
        signal.connect(receiver, BLOCKING_QUEUED, seen::add);

        Signals.emitAll(signal, watched(Flowable.range(0, 9))).cancel(false);
        loop.runUntilIdle();

        assertThat(cancelled).isTrue();
        assertThat(seen).isEmpty();
    }

    @Test
    void closingTheOwnerCancels() {
        CompletableFuture<Void> done = Signals.emitAll(signal, watched(Flowable.never()));

        sender.close();

        assertThat(cancelled).isTrue();
        assertThat(Support.failureOf(done)).isInstanceOf(SenderClosedException.class);
        assertThat(Support.failureOf(Signals.emitAll(signal, watched(Flowable.range(0, 9)))))
                .isInstanceOf(SenderClosedException.class);
        assertThat(requested).hasValue(1);
    }

    @Test
    void withNoFutureFailuresAreReportedButAClosingOwnerIsNot() {
        loop.setErrorHandler((error, source) -> seen.add(error));
        watched(Flowable.error(failure)).subscribe(Signals.toSubscriber(signal));
        watched(Flowable.never()).subscribe(Signals.toSubscriber(signal));

        sender.close();

        assertThat(seen).containsExactly(failure);
        assertThat(cancelled).isTrue();
        assertThat(Support.uncaught(() ->
                        watched(Flowable.error(failure)).subscribe(Signals.toSubscriber(new MutableSignal<Integer>()))))
                .containsExactly(failure);
    }

    @Test
    void aCancelNeverOverlapsARequestAndLateItemsAreIgnored() {
        signal.connect(seen::add);
        Flow.Subscriber<Integer> subscriber = Signals.toSubscriber(signal);

        subscriber.onSubscribe(new Flow.Subscription() {
            @Override
            public void request(long count) {
                CompletableFuture.runAsync(sender::close).join();
                seen.add("request returns");
            }

            @Override
            public void cancel() {
                seen.add("cancel");
            }
        });
        subscriber.onNext(1);

        assertThat(seen).containsExactly("request returns", "cancel");
    }
}
