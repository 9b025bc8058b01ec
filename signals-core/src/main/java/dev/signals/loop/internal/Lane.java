package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import dev.signals.internal.HelperThreads;
import dev.signals.internal.Spinner;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.executors.HelperSubmission;
import dev.signals.loop.executors.LaneExecutor;
import dev.signals.loop.executors.Refusals;
import dev.signals.loop.waiting.Activity;
import dev.signals.loop.waiting.BlockingWaiter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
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
    boolean hasRun;
    boolean runsInline;

    private final int number = COUNT.incrementAndGet();
    private final @Nullable String name;
    private final @Nullable LoopCore host;
    private final LaneWatch watch = new LaneWatch(this);

    // Threads that the executor creates for a helper should be as they would have been for the lane's creator.
    private final boolean creatorIsDaemon = Thread.currentThread().isDaemon();
    private final WeakReference<@Nullable ClassLoader> creatorsLoader =
            new WeakReference<>(Thread.currentThread().getContextClassLoader());

    private volatile int state;

    /** Null unless an executor with no lifecycle refused the last turn. */
    private volatile @Nullable Refusals refusals;

    /** Made at its first use. Threads may race to make it. */
    private @Nullable String description;

    private Lane(@Nullable String name, @Nullable LaneExecutor executor, @Nullable Loop hostLoop, LoopClock clock) {
        super(clock);
        this.name = name;
        this.host = hostLoop == null ? null : Loops.core(hostLoop);
        // The function holds the loop itself, since the core of a loop that a user implemented does not keep it alive.
        this.executor = executor != null
                ? executor
                : LaneExecutor.of(turn -> postTo(Objects.requireNonNull(hostLoop), turn), true);
    }

    /** Creates a lane. {@code neverBlocks} is a promise that {@code execute} does not wait for the executor's tasks. */
    public static Lane over(@Nullable String name, Executor executor, boolean neverBlocks, LoopClock clock) {
        if (executor instanceof Loop loop) {
            return LiveLoops.add(new Lane(name, null, loop, clock));
        }
        return LiveLoops.add(new Lane(name, LaneExecutor.of(executor, neverBlocks), null, clock));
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
                if (host == null && !executor.hasLifecycle()) {
                    refusals = Refusals.add(refusals, rejection);
                }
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
        boolean yields = mustYieldWorker();
        if (!((yields || needsHelper()) && submitFromHelper(turn, yields))) {
            turn.submitDirectly();
        }
        if (refusals != null) {
            refusals = null;
        }
        watchIfScheduled();
    }

    /** Submits a turn in place of one that seems to be lost. */
    void submitSpareTurn() {
        try {
            submit();
        } catch (RuntimeException full) {
            // The first turn may still be queued, so the calls stay, and the watch tries again.
        }
    }

    /**
     * A {@code ForkJoinPool}'s worker runs the tasks that it has submitted before any others, so busy lanes would starve
     * the pool. Once in each time slice, their next turn is therefore submitted from outside. That takes a new thread,
     * since on JDK 25 a worker stays with one submitter's queue for as long as that has tasks.
     */
    private boolean mustYieldWorker() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        ThreadState worker = pool == null || host != null ? null : ThreadState.peek();
        if (pool == null || worker == null || worker.turns == 0) {
            return false;
        }
        long now = System.nanoTime();
        if (now - worker.yieldedAt < LaneExecutor.SLICE_NANOS) {
            return false;
        }
        worker.yieldedAt = now;
        return LaneExecutor.othersWaitIn(pool);
    }

    private boolean needsHelper() {
        if (host != null) {
            return false;
        }
        if (HelperThreads.isCurrent() && !creatorIsDaemon && executor.mayCreateThread(!hasRun)) {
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

    private boolean submitFromHelper(LaneTurn turn, boolean onNewThread) {
        boolean daemon = HelperThreads.isCurrent()
                ? creatorIsDaemon
                : Thread.currentThread().isDaemon();
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        Executor helpers = onNewThread
                ? job -> HelperThreads.executeOnNewThread(daemon, loader, job)
                : job -> HelperThreads.execute(daemon, loader, job);
        return HelperSubmission.submit(executor.executor, turn, helpers, late -> rejectScheduled(rejectedBy(late)));
    }

    /** Rejects the calls that a turn was submitted for, because that turn will never run. */
    void rejectScheduled(DeliveryException why) {
        if (claim()) {
            rejectAll(takeAllAndRelease(), why, true);
            schedule(null);
        }
    }

    private void watchIfScheduled() {
        if (host == null && state == SCHEDULED) {
            watch.start();
        }
    }

    boolean awaitsTurn() {
        return state == SCHEDULED && !(queue.isClosed() && queue.size() == 0);
    }

    @Nullable
    ClassLoader creatorsLoader() {
        return creatorsLoader.get();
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
     * consumer and must go on, because the executor has refused the turn, would run it inline, or is shut down.
     *
     * @param interrupted whether the last call left an interrupt; a refusal then shows that the executor is stopping
     */
    boolean handOver(boolean interrupted) {
        if (executor.isShutdown()) {
            return false;
        }
        LaneTurn next = new LaneTurn(this, true);
        state = SCHEDULED;
        try {
            boolean yields = mustYieldWorker();
            boolean fromHelper = yields || executor.mayBlock();
            boolean submitted = fromHelper ? submitFromHelper(next, yields) : next.submitDirectly();
            // A pool that was shut down meanwhile may have dropped the turn silently, as a caller-runs pool does.
            if (submitted && !executor.isShutdown()) {
                watchIfScheduled();
                return true;
            }
        } catch (RuntimeException | Error rejection) {
            if (interrupted && host == null && !executor.hasLifecycle() && !Refusals.isFromRunningPool(rejection)) {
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

    DeliveryException stopped() {
        return new DeliveryException(this + " is not running: its executor has stopped, and refuses every task");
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
    public boolean hasStopped() {
        Refusals run = refusals;
        return host != null ? host.hasStopped() : isClosed() || (run != null && run.showStop());
    }

    @Override
    boolean canStopUnnoticed() {
        return executor.hasLifecycle();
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
                            + (host != null
                                    ? host
                                    : executor.executor.getClass().getName());
            description = text;
        }
        return text;
    }

    /** A turn in the host loop's queue. As a {@link Task} it is told if the host discards it. */
    private final class TurnOnHost extends Task implements RunningTask.Described {
        private final Runnable turn;

        TurnOnHost(Runnable turn) {
            this.turn = turn;
        }

        @Override
        public void run(ThreadState thread) {
            LoopCore on = Objects.requireNonNull(host);
            on.show(this);
            turn.run();
            on.show(null);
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
}
