package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A loop over any executor. Whoever turns {@code scheduled} on is the queue's one consumer, until it turns it off or
 * hands it to the executor. It looks at the queue again after turning it off, so no task is left behind.
 */
public final class Lane extends LoopCore {
    /** Tasks that run before the thread goes back to the executor, so that lanes on one pool take turns. */
    private static final int BATCH = 64;

    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final AtomicIntegerFieldUpdater<Lane> SCHEDULED =
            AtomicIntegerFieldUpdater.newUpdater(Lane.class, "scheduled");

    private final int number = COUNT.incrementAndGet();
    private final Executor executor;
    private final @Nullable ExecutorService service;
    private final @Nullable LoopCore host;
    private final Runnable drain = this::drain;
    private volatile int scheduled;

    public Lane(Executor executor, LoopClock clock) {
        super(clock);
        this.executor = executor;
        this.service = executor instanceof ExecutorService own && showsLifecycle(own) ? own : null;
        this.host = executor instanceof Loop loop ? Loops.core(loop) : null;
    }

    /** An application server's executor throws from its lifecycle methods. */
    private static boolean showsLifecycle(ExecutorService service) {
        try {
            boolean unused = service.isShutdown();
            return true;
        } catch (RuntimeException hidden) {
            return false;
        }
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        DeliveryException ownRefusal = null;
        while (scheduled == 0 && queue.hasNext() && SCHEDULED.compareAndSet(this, 0, 1)) {
            try {
                Headroom.require();
                submit(drain);
                break;
            } catch (RuntimeException rejection) {
                List<Object> refused = new ArrayList<>();
                for (Object next = queue.poll(); next != null; next = queue.poll()) {
                    refused.add(next);
                }
                scheduled = 0;
                DeliveryException why = rejectedBy(rejection);
                if (ownRefusal == null && refused.remove(task)) {
                    ownRefusal = why;
                }
                rejectAll(refused, why, true);
            } catch (Error error) {
                scheduled = 0; // No thread could be made, or the stack is full: the next post tries again.
                throw error;
            }
        }
        return ownRefusal;
    }

    private void submit(Runnable batch) {
        if (host == null) {
            executor.execute(batch);
            return;
        }
        // As a Task, the batch hears if the host discards it.
        DeliveryException refusal = host.post(new Batch(batch), false);
        if (refusal != null) {
            throw refusal;
        }
    }

    private void drain() {
        ThreadState state = ThreadState.get();
        while (true) {
            if (runBatch(state)) {
                if (handOver()) {
                    return;
                }
            } else {
                scheduled = 0;
                if (!queue.hasNext() || !SCHEDULED.compareAndSet(this, 0, 1)) {
                    return;
                }
            }
        }
    }

    /** Returns whether tasks remain. */
    private boolean runBatch(ThreadState state) {
        LoopCore outer = state.loop;
        runnerState = state;
        runner = Thread.currentThread();
        state.loop = this;
        try {
            for (int i = 0; i < BATCH; i++) {
                Object task = queue.poll();
                if (task == null) {
                    return false;
                }
                run(task, state);
            }
            return queue.hasNext();
        } finally {
            state.loop = outer;
            runner = null;
            runnerState = null;
        }
    }

    /** Returns false if this thread must go on: the executor refuses the next batch, or would run it inline. */
    private boolean handOver() {
        Handover next = new Handover();
        try {
            submit(next);
        } catch (RuntimeException | Error rejection) {
            return false;
        }
        next.submitter = null;
        return !next.inline;
    }

    @Override
    boolean isShutDown() {
        return service != null ? service.isShutdown() : host != null && host.isClosed();
    }

    @Override
    public boolean hasEnded() {
        return service != null ? service.isTerminated() : host != null && host.hasEnded();
    }

    @Override
    public @Nullable DeliveryException checkRunning() {
        if (!hasEnded()) {
            return host == null ? null : host.checkRunning();
        }
        // shutdownNow() may have thrown our batch away.
        DeliveryException why = new DeliveryException(this + " is closed: its executor has been shut down");
        rejectAll(queue.removeIf(task -> true), why, true);
        return why;
    }

    @Override
    public @Nullable LoopCore host() {
        return host;
    }

    @Override
    public String toString() {
        return "lane " + number + " over "
                + (host != null ? host.toString() : executor.getClass().getName());
    }

    private final class Handover implements Runnable {
        volatile @Nullable Thread submitter = Thread.currentThread();
        boolean inline;

        @Override
        public void run() {
            if (submitter == Thread.currentThread()) {
                inline = true;
            } else {
                drain();
            }
        }
    }

    private final class Batch extends Task {
        private final Runnable batch;

        Batch(Runnable batch) {
            this.batch = batch;
        }

        @Override
        public void run(ThreadState thread) {
            batch.run();
        }

        @Override
        public void reject(DeliveryException why, boolean report) {
            scheduled = 0;
            Lane.this.rejectAll(queue.removeIf(task -> true), why, true);
        }

        @Override
        public Object source() {
            return Lane.this;
        }
    }
}
