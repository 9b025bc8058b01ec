package dev.signals.interop;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal0;
import dev.signals.Source;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.spi.Inbox;
import dev.signals.spi.Turn;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One subscriber's pull on a signal. The values wait in an {@link Inbox}, and are taken as far as there is demand.
 *
 * <p>Whoever raises {@code wakes} from zero is the one drainer until it is zero again. That keeps the subscriber's
 * calls apart and a {@code request} inside {@code onNext} from recursing. It starts at one, for {@code onSubscribe}.
 */
final class SignalSubscription<T extends @Nullable Object> implements Flow.Subscription {
    private static final Label LABEL = new Label("a Flow.Subscriber");

    /** Values handed over before an executor gets its thread back. */
    private static final int BATCH = 64;

    private final Source<T, ?> signal;
    private final Inbox<T> inbox;
    private final @Nullable Loop lane;
    private final AtomicLong demand = new AtomicLong();
    private final AtomicInteger wakes = new AtomicInteger(1);
    private final Runnable wake = this::wake;
    private volatile @Nullable IllegalArgumentException badRequest;

    /** Null once the subscription has ended. */
    private volatile Flow.@Nullable Subscriber<? super T> subscriber;

    private SignalSubscription(
            Source<T, ?> signal,
            ConnectOptions options,
            @Nullable Executor executor,
            Flow.Subscriber<? super T> subscriber) {
        this.signal = signal;
        this.lane = executor == null ? null : executor instanceof Loop loop ? loop : Loop.serial(executor);
        this.subscriber = subscriber;
        this.inbox = EngineAccess.engine().subscribe(signal, options, LABEL, new Reader(lane));
    }

    static <T extends @Nullable Object> Flow.Publisher<T> publisher(
            Source<T, ?> signal, ConnectOptions options, @Nullable Executor executor) {
        // Bad options fail here, where their author can see it, and not in each subscriber.
        EngineAccess.engine()
                .subscribe(new MutableSignal0(), options, LABEL, new Reader(null))
                .close();
        return subscriber -> {
            Arguments.notNull(subscriber, "subscriber");
            SignalSubscription<T> subscription;
            try {
                subscription = new SignalSubscription<>(signal, options, executor, subscriber);
            } catch (Exception cannotStart) {
                subscriber.onSubscribe(new Refused());
                subscriber.onError(cannotStart);
                return;
            }
            subscription.start(subscriber);
        };
    }

    private void start(Flow.Subscriber<? super T> target) {
        guarded(() -> target.onSubscribe(this));
        schedule();
    }

    @Override
    public void request(long count) {
        if (count > 0) {
            demand.accumulateAndGet(count, (had, more) -> had + more < 0 ? Long.MAX_VALUE : had + more);
        } else {
            badRequest = new IllegalArgumentException(
                    "non-positive subscription request: count must be 1 or more, but is " + count + " (rule 3.9)");
        }
        wake();
    }

    @Override
    public void cancel() {
        subscriber = null;
        try {
            inbox.close();
        } catch (Exception cannotStop) {
            report(cannotStop);
        }
    }

    private void wake() {
        if (subscriber != null && wakes.getAndIncrement() == 0) {
            schedule();
        }
    }

    private void schedule() {
        if (lane == null) {
            drain();
        } else {
            EngineAccess.engine().post(lane, this::drain, this::end);
        }
    }

    private void drain() {
        for (int seen = wakes.get(); seen > 0; seen = wakes.addAndGet(-seen)) {
            if (!handOver()) {
                schedule();
                return;
            }
        }
    }

    /** Hands over what is wanted and there; returns false if it stopped early, to give way on the executor. */
    private boolean handOver() {
        int handed = 0;
        for (Flow.Subscriber<? super T> target = subscriber; target != null; target = subscriber) {
            boolean wanted = demand.get() > 0;
            if (badRequest != null) {
                end(badRequest);
                break;
            }
            Turn<T> turn = wanted ? inbox.pollTurn() : null;
            if (turn != null) {
                demand.updateAndGet(left -> left == Long.MAX_VALUE ? left : left - 1);
                next(target, turn);
                if (lane != null && ++handed == BATCH) {
                    return false;
                }
            } else if (inbox.isEnded()) {
                end(null);
            } else if (inbox.whenReady(wake) || (!wanted && !inbox.isEnded())) {
                break; // Unwanted values need no callback: the next request finds them.
            }
        }
        return true;
    }

    private void next(Flow.Subscriber<? super T> target, Turn<T> turn) {
        ThreadLocal<@Nullable Object> current = EngineAccess.engine().currentTurn();
        Object outer = current.get();
        current.set(turn); // So that an emit from onNext which waits for this subscription is seen as a deadlock.
        try {
            T value = turn.value();
            if (value != null) {
                CarriedContext.run(turn.context(), () -> target.onNext(value));
            } else {
                end(new NullPointerException("A Flow.Publisher cannot carry the null that came from " + signal
                        + ". Emit an Optional, or connect a slot"));
            }
        } catch (Throwable failure) {
            broke(failure);
        } finally {
            current.set(outer);
            turn.finish(null);
        }
    }

    /** Only the drainer calls it. */
    private void end(@Nullable Throwable failure) {
        Flow.Subscriber<? super T> target = subscriber;
        cancel();
        if (target != null) {
            guarded(failure == null ? target::onComplete : () -> target.onError(failure));
        }
    }

    private void guarded(Runnable call) {
        try {
            call.run();
        } catch (Throwable failure) {
            broke(failure);
        }
    }

    /** A subscriber that throws has cancelled, and its failure is not the emitter's (Reactive Streams 2.13). */
    private void broke(Throwable failure) {
        cancel();
        report(failure);
    }

    private void report(Throwable failure) {
        EngineAccess.engine().report(lane, failure, inbox.connection());
    }

    private record Reader(@Nullable Loop host) implements Inbox.Reader {
        @Override
        public LoopClock clock() {
            return host == null ? LoopClock.system() : host.clock();
        }
    }

    /** For a subscriber who gets nothing but an error. */
    private static final class Refused implements Flow.Subscription {
        @Override
        public void request(long count) {}

        @Override
        public void cancel() {}
    }
}
