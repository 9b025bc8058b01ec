package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import dev.signals.internal.HelperThreads;
import dev.signals.internal.Spinner;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.executors.DiscardProbe;
import dev.signals.loop.executors.HelperSubmission;
import dev.signals.loop.executors.LaneExecutor;
import dev.signals.loop.waiting.Activity;
import dev.signals.loop.waiting.BlockingWaiter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A loop over any executor, or over another loop. It submits a {@link LaneTurn}, which runs calls until the queue is
 * empty or it is time to give the thread back.
 *
 * <pre>
 * State       Meaning                                 Next
 * IDLE        No turn is needed.                      SCHEDULED, by a post
 *                                                     RUNNING, if the last turn finds a late call
 * SCHEDULED   A turn has been submitted.              RUNNING, when a turn starts, or to reject the calls
 * RUNNING     One thread is the queue's consumer.     IDLE, when the queue is empty
 *                                                     SCHEDULED, to give the thread back
 * </pre>
 *
 * <p>No call is left behind: the consumer sets IDLE and then checks the queue, while a producer fills the queue and then
 * checks for IDLE. A turn that does not find the state SCHEDULED does nothing, so it is safe to submit another when the
 * executor seems to have discarded one.
 */
public final class Lane extends LoopCore {
    private static final int IDLE = 0;
    private static final int SCHEDULED = 1;
    private static final int RUNNING = 2;

    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final AtomicIntegerFieldUpdater<Lane> STATE =
            AtomicIntegerFieldUpdater.newUpdater(Lane.class, "state");

    final LaneExecutor executor;

    // Used only by the consumer.
    final Spinner spinner = new Spinner();
    int turnCount;
    boolean runsInline;

    private final int number = COUNT.incrementAndGet();
    private final @Nullable String name;
    private final @Nullable LoopCore host;
    private final DiscardWatch watch = new DiscardWatch();

    // Threads that the executor creates for a helper should be as they would have been for the lane's creator.
    private final boolean creatorIsDaemon = Thread.currentThread().isDaemon();
    private final WeakReference<@Nullable ClassLoader> creatorsLoader =
            new WeakReference<>(Thread.currentThread().getContextClassLoader());

    private volatile int state;

    /** Made at its first use. Threads may race to make it. */
    private @Nullable String description;

    private Lane(@Nullable String name, @Nullable LaneExecutor executor, @Nullable Loop hostLoop, LoopClock clock) {
        super(clock);
        this.name = name;
        this.host = hostLoop == null ? null : Loops.core(hostLoop);
        // The function holds the loop itself, since the core of a loop that a user implemented does not keep it alive.
        this.executor = executor != null
                ? executor
                : LaneExecutor.nonBlocking(turn -> postTo(Objects.requireNonNull(hostLoop), turn));
    }

    /** Creates a lane. {@code neverBlocks} is a promise that {@code execute} does not wait for the executor's tasks. */
    public static Lane over(@Nullable String name, Executor executor, boolean neverBlocks, LoopClock clock) {
        if (executor instanceof Loop loop) {
            return LiveLoops.add(new Lane(name, null, loop, clock));
        }
        LaneExecutor known = neverBlocks ? LaneExecutor.nonBlocking(executor) : LaneExecutor.of(executor);
        return LiveLoops.add(new Lane(name, known, null, clock));
    }

    /** The clock of a lane that is given none. */
    public static LoopClock clockOf(Executor executor) {
        return executor instanceof Loop host ? host.clock() : LoopClock.system();
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        if (isShutDown()) {
            closeWithExecutor();
            if (takeBack(task)) {
                return refusal(TaskQueue.Offer.CLOSED);
            }
        }
        return state == IDLE ? schedule(task) : null;
    }

    /** Submits a turn if one is needed. Returns the reason if that failed and {@code own} was among the calls lost. */
    private @Nullable DeliveryException schedule(@Nullable Object own) {
        DeliveryException ownRefusal = null;
        while (state == IDLE && queue.hasNext()) {
            Headroom.require();
            if (!STATE.compareAndSet(this, IDLE, SCHEDULED)) {
                break;
            }
            try {
                submit();
                break;
            } catch (RuntimeException rejection) {
                List<Object> lost = claim() ? takeAllAndRelease() : new ArrayList<>();
                DeliveryException why = rejectedBy(rejection);
                if (ownRefusal == null && own != null && lost.remove(own)) {
                    ownRefusal = why;
                }
                rejectAll(lost, why, true);
            } catch (Error error) {
                // No thread could be created, or the stack is full. The next post tries again.
                STATE.compareAndSet(this, SCHEDULED, IDLE);
                throw error;
            }
        }
        return ownRefusal;
    }

    private void submit() {
        LaneTurn turn = new LaneTurn(this, false);
        if (!(needsHelper() && submitFromHelper(turn))) {
            turn.submitDirectly();
        }
        watchIfScheduled();
    }

    private boolean needsHelper() {
        if (host != null) {
            return false;
        }
        if (HelperThreads.isCurrent() && !creatorIsDaemon && executor.mayCreateThread(turnCount == 0)) {
            return true;
        }
        return executor.mayBlock() && (BlockingWaiter.hasDeadline() || callerOccupiesExecutor());
    }

    /** Whether the caller runs on a thread of the same executor, which might then wait for the caller to end. */
    private boolean callerOccupiesExecutor() {
        ThreadState caller = ThreadState.peek();
        for (LoopCore loop = caller == null ? null : caller.loop; loop != null; loop = loop.host()) {
            if (loop instanceof Lane lane && lane.executor.executor == executor.executor && !lane.runsInline) {
                return true;
            }
        }
        return false;
    }

    private boolean submitFromHelper(LaneTurn turn) {
        boolean daemon = HelperThreads.isCurrent()
                ? creatorIsDaemon
                : Thread.currentThread().isDaemon();
        return HelperSubmission.submit(executor.executor, turn, daemon, this::rejectScheduled);
    }

    /** Rejects the calls that a turn was submitted for, after the executor has refused that turn. */
    private void rejectScheduled(Throwable rejection) {
        if (claim()) {
            rejectAll(takeAllAndRelease(), rejectedBy(rejection), true);
            schedule(null);
        }
    }

    private void watchIfScheduled() {
        if (host == null && state == SCHEDULED) {
            watch.start();
        }
    }

    /** Makes the caller the consumer, if a turn is due. */
    boolean claim() {
        return STATE.compareAndSet(this, SCHEDULED, RUNNING);
    }

    /** Gives up being the consumer. Returns false, and does not, if a call has come meanwhile. */
    boolean releaseIfEmpty() {
        state = IDLE;
        return !queue.hasNext() || !STATE.compareAndSet(this, IDLE, RUNNING);
    }

    /** Gives up being the consumer after an error. The next post schedules the calls that remain. */
    void release() {
        state = IDLE;
    }

    private List<Object> takeAllAndRelease() {
        List<Object> taken = new ArrayList<>();
        for (Object next = queue.poll(); next != null; next = queue.poll()) {
            taken.add(next);
        }
        state = IDLE;
        return taken;
    }

    /**
     * Submits the next turn, so that the consumer can give its thread back. Returns false if the caller is still the
     * consumer and must go on, because the executor has refused the turn or would run it inline.
     *
     * @param interrupted whether the last call was interrupted; a refusal then shows that the executor is stopping
     */
    boolean handOver(boolean interrupted) {
        LaneTurn next = new LaneTurn(this, true);
        state = SCHEDULED;
        try {
            if (executor.mayBlock() ? submitFromHelper(next) : next.submitDirectly()) {
                watchIfScheduled();
                return true;
            }
        } catch (RuntimeException | Error rejection) {
            if (interrupted && host == null && !executor.hasLifecycle()) {
                rejectAll(queue.removeIf(task -> true), rejectedBy(rejection), true);
            }
        }
        return !claim();
    }

    /** Rejects the waiting calls, because the executor will not run them. */
    DeliveryException abandonCalls() {
        DeliveryException why = new DeliveryException(this + " is closed: its executor has been shut down");
        closeWithExecutor();
        rejectAll(queue.removeIf(task -> true), why, true);
        return why;
    }

    /** Makes later offers fail at once. An executor's shutdown is final, whereas a toolkit may turn out to be alive. */
    private void closeWithExecutor() {
        if (host == null) {
            queue.close();
        }
    }

    @Override
    boolean isShutDown() {
        return host != null ? host.isClosed() : executor.isShutdown();
    }

    @Override
    public boolean hasEnded() {
        return host != null ? host.hasEnded() : executor.isTerminated();
    }

    @Override
    public @Nullable DeliveryException checkRunning() {
        if (hasEnded()) {
            return abandonCalls();
        }
        return host == null ? null : host.checkRunning();
    }

    @Override
    public @Nullable LoopCore host() {
        return host;
    }

    private void postTo(Loop hostLoop, Runnable turn) {
        DeliveryException refusal = Loops.core(hostLoop).post(new TurnOnHost(turn), false);
        if (refusal != null) {
            throw refusal;
        }
    }

    @Override
    public String loopName() {
        return name != null ? name : toString();
    }

    @Override
    public String toString() {
        String text = description;
        if (text == null) {
            text = name != null
                    ? "lane '" + name + "'"
                    : "lane " + number + " over "
                            + (host != null ? host : executor.executor.getClass().getName());
            description = text;
        }
        return text;
    }

    /** A turn in the host loop's queue. As a {@link Task} it is told if the host discards it. */
    private final class TurnOnHost extends Task {
        private final Runnable turn;

        TurnOnHost(Runnable turn) {
            this.turn = turn;
        }

        @Override
        public void run(ThreadState thread) {
            turn.run();
        }

        @Override
        public void reject(DeliveryException why, boolean report) {
            state = IDLE;
            rejectAll(queue.removeIf(task -> true), why, true);
        }

        @Override
        public Object source() {
            return Lane.this;
        }

        @Override
        public String describe() {
            Activity inner = activity();
            return inner == null ? Lane.this.toString() : Lane.this + ", with " + inner.call() + ",";
        }
    }

    /** Recovers from a turn that the executor has discarded. */
    private final class DiscardWatch extends StallWatch {
        /** A worker may have taken the turn from the pool's queue and not yet started it, so that sign must last. */
        private static final int ROUNDS_TO_BE_SURE = 5;

        private long probeMark;
        private int roundsWithoutTasks;

        DiscardWatch() {
            super(Lane.this);
        }

        @Override
        boolean isWaiting() {
            return state == SCHEDULED && !(queue.isClosed() && queue.size() == 0);
        }

        @Override
        void stalled(int rounds) {
            if (executor.isShutdown()) {
                roundsWithoutTasks = executor.startsNoMoreTasks() ? roundsWithoutTasks + 1 : 0;
                if (executor.isTerminated() || roundsWithoutTasks >= ROUNDS_TO_BE_SURE) {
                    abandonCalls();
                }
                return;
            }
            DiscardProbe probe = DiscardProbe.of(executor.executor);
            if (rounds == 1) {
                probeMark = probe.mark();
            }
            if (probe.hasRunSince(probeMark)) {
                probeMark = probe.mark();
                HelperThreads.execute(true, creatorsLoader.get(), this::resubmit);
            } else if (executor.mayProbe()) {
                probe.sendIfDue(executor.executor, creatorsLoader.get());
            }
        }

        private void resubmit() {
            try {
                submit();
            } catch (RuntimeException full) {
                // The first turn may still be queued, so the calls stay. A later probe leads to another try.
            }
        }
    }
}
