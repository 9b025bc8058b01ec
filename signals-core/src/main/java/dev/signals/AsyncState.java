package dev.signals;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.state.ComputedNode;
import dev.signals.internal.Failures;
import dev.signals.internal.StateContext;
import dev.signals.spi.Loader;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The workings of an {@link AsyncProperty}, for Java and Kotlin alike. A computed gives the present {@link Request}, a property
 * holds the last {@link Result}, and a second computed shows that result only if it answers that request. So no read depends on
 * how far a load or its cancellation has got. A {@link Session} starts the loads.
 */
final class AsyncState<K extends @Nullable Object, T extends @Nullable Object> {
    final ComputedNode shown;

    private final Loader<K, T> loader;
    private final MutableProperty<Long> reloads = new MutableProperty<>(0L);
    private final MutableProperty<Boolean> ended = new MutableProperty<>(false);
    private final MutableProperty<Result<T>> result = new MutableProperty<>(Result.<T>none(null));
    private final Property<Request> request;

    /** Null unless the property is observed or lingers. It is written under this object's monitor. */
    private volatile @Nullable Session session;

    AsyncState(@Nullable ObjectNode owner, Supplier<? extends K> key, Loader<K, T> loader) {
        this.loader = loader;
        request = Property.computed(() -> requestFor(key));
        shown = new ComputedNode(owner, this::show, null).whileObserved(unused -> observed());
    }

    @SuppressWarnings("unchecked")
    AsyncValue<T> get() {
        return (AsyncValue<T>) Objects.requireNonNull(shown.get());
    }

    /** The value for somebody who waits for the load. */
    AsyncValue<T> outcome() {
        AsyncValue<T> value = get();
        return value instanceof AsyncValue.Loading && ended.get()
                ? new AsyncValue.Failed<T>(new CancellationException("The property's scope or owner has ended"), null)
                : value;
    }

    void reload() {
        reloads.update(count -> count + 1);
    }

    private Request requestFor(Supplier<? extends K> key) {
        long count = reloads.get();
        try {
            return new Request(key.get(), count, null);
        } catch (Exception failure) {
            return new Request(null, count, failure);
        }
    }

    private AsyncValue<T> show() {
        Request present = request.get();
        Result<T> last = result.get();
        if (present.failure != null) {
            return new AsyncValue.Failed<T>(present.failure, last.latest);
        }
        return present.equals(last.request) ? last.value : new AsyncValue.Loading<T>(last.latest);
    }

    /** The engine calls this and closes its result in turn, never at once. */
    private AutoCloseable observed() {
        Session present;
        boolean isNew;
        synchronized (this) {
            Session lingering = session;
            isNew = lingering == null;
            present = lingering != null ? lingering : new Session();
            present.visits++;
            session = present;
        }
        if (isNew) {
            reporting(present::start);
        } else {
            present.cancelTimer.run();
        }
        return present::linger;
    }

    /** Runs a step that no caller waits for, or whose caller must go on. */
    private void reporting(Runnable step) {
        try {
            step.run();
        } catch (Throwable failure) {
            loader.report(failure);
        }
    }

    /** Runs a step outside the thread's effect or batch. */
    private static void apart(Runnable step) {
        Runnable back = StateContext.leave();
        try {
            step.run();
        } finally {
            if (back != null) {
                back.run();
            }
        }
    }

    /** The time from the first observer until the last has been gone for the linger. It observes the request. */
    private final class Session {
        /** Counts the returns of an observer, so that a timer from before one does nothing. The monitor guards it. */
        long visits;

        volatile Runnable cancelTimer = () -> {};
        private volatile Runnable cancelWatch = () -> {};
        private volatile @Nullable Connection observer;

        /** Only the observer's calls use it, and they never overlap. */
        private @Nullable Request previous;

        void start() {
            cancelWatch = loader.whenEnded(() -> reporting(() -> apart(this::end)));
            observer = request.observe(this::answer);
            if (session != this) {
                release(); // The end has come meanwhile.
            }
        }

        void linger() {
            long visit;
            synchronized (AsyncState.this) {
                visit = visits;
            }
            if (session == this) {
                cancelTimer = loader.linger(() -> reporting(() -> stopUnlessVisitedAfter(visit)));
                if (session != this) {
                    cancelTimer.run();
                }
            }
        }

        private void end() {
            Throwable failure = Failures.attempt(null, () -> stopUnlessVisitedAfter(Long.MAX_VALUE));
            Failures.rethrow(Failures.attempt(failure, () -> ended.set(true)));
        }

        private void stopUnlessVisitedAfter(long visit) {
            synchronized (AsyncState.this) {
                if (session != this || visits > visit) {
                    return;
                }
                session = null;
            }
            release();
        }

        private void release() {
            cancelWatch.run();
            cancelTimer.run();
            Connection present = observer;
            if (present != null) {
                present.disconnect();
            }
        }

        @SuppressWarnings({"unchecked", "NullAway"}) // The key is what the key's function gave.
        private void answer(Request next) {
            Request before = previous;
            previous = next;
            Load load = new Load(this, next);
            Property.onCleanup(load);
            if (next.failure == null && (loader.isStream() || !next.equals(result.get().request)) && load.isWanted()) {
                boolean keyChanged = before != null && before.reloads == next.reloads;
                apart(() -> load.cancel = loader.load((K) next.key, keyChanged, load));
            }
            // An old key's result is dropped, so that a return to that key loads again. The value shown stays the same.
            reporting(() -> result.update(last -> last.request == null || last.request.equals(next) || session != this
                    ? last
                    : Result.<T>none(last.latest)));
        }
    }

    /** One load. It is the clean-up of the observer's call that starts it, so it is closed after that call. */
    private final class Load implements Loader.Results<T>, AutoCloseable {
        private final Session owner;
        private final Request answered;
        private volatile boolean closed;

        @Nullable
        Runnable cancel;

        Load(Session owner, Request answered) {
            this.owner = owner;
            this.answered = answered;
        }

        boolean isWanted() {
            return !closed && session == owner && !loader.hasEnded();
        }

        /**
         * A set takes effect before its listeners cancel the load. A value from that gap does not become the latest, but is
         * kept, since the key may return before the session has seen it leave.
         */
        @Override
        public void ready(T value) {
            publish(last -> new Result<T>(
                    answered,
                    new AsyncValue.Ready<T>(value),
                    answered.equals(Property.untracked(request::get)) ? value : last.latest));
        }

        @Override
        public void failed(Throwable error) {
            publish(last -> new Result<T>(answered, new AsyncValue.Failed<T>(error, last.latest), last.latest));
        }

        private void publish(UnaryOperator<Result<T>> next) {
            reporting(() -> result.update(last -> isWanted() ? next.apply(last) : last));
        }

        @Override
        public void close() {
            closed = true;
            if (cancel != null) {
                apart(cancel);
            }
        }
    }

    /** What is to be loaded. Threads that race may each compute one, so requests are compared by value. */
    private static final class Request {
        final @Nullable Object key;
        final long reloads;

        /** What the key's function has thrown, or null. */
        final @Nullable Exception failure;

        Request(@Nullable Object key, long reloads, @Nullable Exception failure) {
            this.key = key;
            this.reloads = reloads;
            this.failure = failure;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Request that
                    && reloads == that.reloads
                    && Objects.equals(failure, that.failure)
                    && Objects.equals(key, that.key);
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(key);
        }
    }

    /** A load's outcome, and the last value that was shown as ready. */
    private static final class Result<T extends @Nullable Object> {
        final @Nullable Request request;
        final AsyncValue<T> value;
        final @Nullable T latest;

        Result(@Nullable Request request, AsyncValue<T> value, @Nullable T latest) {
            this.request = request;
            this.value = value;
            this.latest = latest;
        }

        static <T extends @Nullable Object> Result<T> none(@Nullable T latest) {
            return new Result<T>(null, new AsyncValue.Loading<T>(latest), latest);
        }
    }
}
