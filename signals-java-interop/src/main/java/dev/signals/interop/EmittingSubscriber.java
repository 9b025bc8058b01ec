package dev.signals.interop;

import dev.signals.ConnectOptions;
import dev.signals.Connectable;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.Emitter;
import dev.signals.MutableSignal0;
import dev.signals.SenderClosedException;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Emits a publisher's items, asking for each when the emit of the last has finished.
 *
 * <p>Whoever raises {@code wakes} from zero makes the calls on the subscription until it is zero again. So they never
 * overlap (Reactive Streams 2.7), and a publisher that answers inside {@code request} does not deepen the stack.
 */
final class EmittingSubscriber<T> implements Flow.Subscriber<T> {
    private static final Label LABEL = new Label("a Flow.Subscriber's watch on its sender");

    private final Emitter<? super T> emitter;
    private final Connectable<?> signal;
    private final CompletableFuture<@Nullable Void> done = EngineAccess.engine().newFuture(this::withdraw);

    /** Never emitted: its connection to the signal's owner ends when that closes, and keeps nothing alive. */
    private final MutableSignal0 ownerWatch = new MutableSignal0();

    private final AtomicReference<Flow.@Nullable Subscription> subscription = new AtomicReference<>();
    private final AtomicBoolean wantsNext = new AtomicBoolean(true);
    private final AtomicInteger wakes = new AtomicInteger();
    private volatile CompletableFuture<@Nullable Void> emitting = CompletableFuture.completedFuture(null);

    /** Follows {@link #emitting} once its failure is recorded, so that the publisher's ending cannot hide that. */
    private volatile CompletableFuture<@Nullable Void> settled = emitting;

    /** Whether the subscription needs no more calls: the publisher has ended it, or we have. */
    private volatile boolean released;

    /** Set just before {@link #done} completes, so that nothing is emitted once that can be seen. */
    private volatile boolean withdrawn;

    private volatile boolean ownerClosed;

    private EmittingSubscriber(Emitter<? super T> emitter) {
        if (!(Arguments.notNull(emitter, "signal") instanceof Connectable<?> connectable)) {
            throw new IllegalArgumentException("signal is a "
                    + emitter.getClass().getName() + ", but only the library's mutable signals may implement Emitter");
        }
        this.emitter = emitter;
        this.signal = connectable;
        CompletableFuture<?> unused = done.whenComplete((nothing, failure) -> {
            ownerWatch.disconnectAll();
            wake();
        });
    }

    private void withdraw() {
        withdrawn = true;
        emitting.cancel(false);
    }

    /** A subscriber whose outcome nobody waits for, so that its failure goes to an error handler. */
    static <T> Flow.Subscriber<T> reporting(Emitter<? super T> emitter) {
        EmittingSubscriber<T> subscriber = new EmittingSubscriber<>(emitter);
        CompletableFuture<?> unused = subscriber.done.whenComplete((nothing, failure) -> {
            if (failure != null && !subscriber.ownerClosed) {
                subscriber.report(failure);
            }
        });
        return subscriber;
    }

    static <T> CompletableFuture<@Nullable Void> emitAll(Emitter<? super T> emitter, Flow.Publisher<T> publisher) {
        EmittingSubscriber<T> subscriber = new EmittingSubscriber<>(emitter);
        publisher.subscribe(subscriber);
        return subscriber.done;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        if (!subscription.compareAndSet(null, Arguments.notNull(given, "subscription"))) {
            given.cancel();
            return;
        }
        SignalObject owner = EngineAccess.engine().ownerOf(signal);
        if (owner != null) {
            Connection unused = EngineAccess.engine()
                    .connect(
                            ownerWatch,
                            owner,
                            ConnectOptions.of(ConnectionType.DIRECT),
                            LABEL,
                            none -> {},
                            this::ownerGone);
        }
        wake();
    }

    private void ownerGone() {
        if (!withdrawn) {
            ownerClosed = true;
            done.completeExceptionally(new SenderClosedException(signal));
        }
    }

    @Override
    public void onNext(T item) {
        Arguments.notNull(item, "item");
        if (withdrawn) {
            return;
        }
        CompletableFuture<@Nullable Void> emit;
        try {
            emit = EngineAccess.engine().emit(emitter, item).toFuture();
        } catch (Error error) {
            fail(error);
            return;
        }
        emitting = emit;
        if (withdrawn) {
            emit.cancel(false);
        }
        boolean waited = !emit.isDone();
        settled = emit.whenComplete((nothing, failure) -> {
            if (failure != null && !(emit.isCancelled() && withdrawn)) {
                fail(failure);
            }
        });
        // A publisher may answer the request on the spot, on a thread that is working for somebody else.
        Supplier<Runnable> context = waited ? EngineAccess.engine().captureContext() : null;
        CompletableFuture<?> unused = settled.thenRun(() -> afterEmit(waited, context));
    }

    private void afterEmit(boolean waited, @Nullable Supplier<Runnable> context) {
        Loop here = waited ? Loop.current() : null;
        if (here == null) {
            CarriedContext.run(context, this::requestNext);
        } else {
            // The next item may be emitted right here, where its direct calls would overtake this one's queued calls.
            // So it waits for a turn, which unlike a plain task ends if the loop stops.
            CompletableFuture<?> unused = EngineAccess.engine()
                    .invoke(new SignalObject(here), null, () -> true)
                    .toFuture()
                    .whenComplete((ran, stopped) -> CarriedContext.run(context, this::requestNext));
        }
    }

    private void requestNext() {
        wantsNext.set(true);
        wake();
    }

    @Override
    public void onError(Throwable failure) {
        Arguments.notNull(failure, "failure");
        afterLastEmit(() -> fail(failure));
    }

    @Override
    public void onComplete() {
        afterLastEmit(() -> {
            if (!withdrawn) {
                done.complete(null);
            }
        });
    }

    private void afterLastEmit(Runnable end) {
        released = true;
        CompletableFuture<?> unused = settled.whenComplete((nothing, failure) -> end.run());
    }

    private void fail(Throwable failure) {
        if (withdrawn || !done.completeExceptionally(failure)) {
            report(failure);
        }
    }

    private void report(Throwable failure) {
        SignalObject owner = EngineAccess.engine().ownerOf(signal);
        EngineAccess.engine().report(owner == null ? null : owner.loop(), failure, this);
    }

    private void wake() {
        Flow.Subscription upstream = subscription.get();
        if (upstream == null || wakes.getAndIncrement() > 0) {
            return;
        }
        for (int seen = 1; seen > 0; seen = wakes.addAndGet(-seen)) {
            try {
                call(upstream);
            } catch (Throwable failure) {
                fail(failure);
            }
        }
    }

    private void call(Flow.Subscription upstream) {
        if (released) {
            return;
        }
        if (done.isDone()) {
            released = true;
            upstream.cancel();
        } else if (wantsNext.getAndSet(false)) {
            upstream.request(1);
        }
    }

    @Override
    public String toString() {
        return "the Flow.Subscriber that emits " + signal;
    }
}
