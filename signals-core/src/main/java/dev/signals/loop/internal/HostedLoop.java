package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import dev.signals.internal.OverflowWatch;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A loop that somebody else drives. It posts one token for each task, so tasks keep their place among the host's own,
 * and the host's nested loops run them too. The tasks stay in our queue, where a move can find them.
 */
public abstract class HostedLoop extends LoopCore {
    private final Runnable token = this::runNext;
    private final OverflowWatch watch = new OverflowWatch();

    /** The thread that will run the next task, where a host that is stepped by hand knows it. */
    public volatile @Nullable Thread driver;

    HostedLoop(LoopClock clock) {
        super(clock);
    }

    abstract void postToHost(Runnable token);

    private void runNext() {
        Object task = queue.poll();
        if (task != null) {
            runHere(task);
        }
    }

    /** Runs a task on the calling thread as this loop. Only the host may call it. */
    public void runHere(Object task) {
        ThreadState state = ThreadState.get();
        LoopCore outer = state.loop;
        Thread before = runner;
        runnerState = state;
        runner = Thread.currentThread();
        state.loop = this;
        try {
            run(task, state);
        } finally {
            state.loop = outer;
            runner = before;
        }
    }

    @Override
    public final @Nullable DeliveryException wake(Object task) {
        Headroom.require();
        try {
            for (int tokens = watch.sawOverflow() ? Math.max(1, queue.size()) : 1; tokens > 0; tokens--) {
                postToHost(token);
            }
            return null;
        } catch (RuntimeException rejection) {
            DeliveryException why = rejectedBy(rejection);
            if (!queue.remove(1, waiting -> waiting == task).isEmpty()) {
                return why;
            }
            // The task ran on another's token, so another may now lack one.
            rejectAll(queue.remove(1, waiting -> true), why, true);
            return null;
        }
    }

    @Override
    public @Nullable Thread thread() {
        Thread running = runner;
        return running != null ? running : driver;
    }

    /** The loop of one thread, made from a post function and a test for that thread. */
    static final class Toolkit extends HostedLoop {
        private final String name;
        private final Executor post;
        private final BooleanSupplier isLoopThread;
        private volatile WeakReference<@Nullable Thread> lastSeenOn = new WeakReference<>(null);

        Toolkit(String name, Executor post, BooleanSupplier isLoopThread, LoopClock clock) {
            super(clock);
            this.name = name;
            this.post = post;
            this.isLoopThread = isLoopThread;
        }

        @Override
        void postToHost(Runnable token) {
            post.execute(token);
        }

        @Override
        public void runHere(Object task) {
            rememberThread();
            super.runHere(task);
        }

        @Override
        public boolean isCurrent() {
            boolean current = super.isCurrent() || isLoopThread.getAsBoolean();
            if (current) {
                rememberThread();
            }
            return current;
        }

        private void rememberThread() {
            if (lastSeenOn.get() != Thread.currentThread()) {
                lastSeenOn = new WeakReference<>(Thread.currentThread());
            }
        }

        @Override
        public @Nullable Thread thread() {
            return lastSeenOn.get();
        }

        @Override
        public String toString() {
            return "loop '" + name + "'";
        }
    }

    /** The core of a {@link Loop} that a user implements. Objects on it hold the loop itself. */
    static final class Foreign extends HostedLoop {
        private final WeakReference<Loop> loop;

        /** Taken once, since messages are made under locks. */
        private final String name;

        Foreign(Loop loop) {
            super(LoopClock.system());
            this.loop = new WeakReference<>(loop);
            this.name = loop.toString();
        }

        @Override
        public Loop face() {
            Loop face = loop.get();
            return face != null ? face : this;
        }

        @Override
        void postToHost(Runnable token) {
            Objects.requireNonNull(loop.get(), "the loop is gone").execute(token);
        }

        @Override
        public boolean isCurrent() {
            Loop face = loop.get();
            return super.isCurrent() || (face != null && face.isCurrent());
        }

        @Override
        public LoopClock clock() {
            Loop face = loop.get();
            return face != null ? face.clock() : super.clock();
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
