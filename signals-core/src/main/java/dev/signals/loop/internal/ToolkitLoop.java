package dev.signals.loop.internal;

import dev.signals.internal.Spinner;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.LoopClock;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The loop of a toolkit's thread, made from a function that posts to it and a test for that thread.
 *
 * <p>A toolkit that has ended may ignore posts silently, as JavaFX and Android's {@code Handler} do. The only sign is that
 * its thread has died, but some toolkits replace their thread. So the toolkit counts as ended if:
 *
 * <ul>
 *   <li>the user named its one thread, and that has died; or
 *   <li>the thread that it was last seen on has died, and no wake-up has run for a second since. While a thread that
 *       looks like a successor is alive, the limit is half a minute. A wake-up that runs after all revives the loop.
 * </ul>
 *
 * <p>AWT never ends.
 */
public final class ToolkitLoop extends HostedLoop {
    private static final int ROUNDS_UNTIL_ENDED = 10;
    private static final int ROUNDS_UNTIL_ENDED_WITH_SUCCESSOR = 300;

    private final String name;
    private final Executor post;
    private final BooleanSupplier isLoopThread;
    private final boolean keepsItsThread;

    /** Null until the loop has been seen on a thread. */
    private volatile @Nullable ToolkitThread lastSeen;

    /** The dead thread with which the toolkit is taken to have ended. It counts only while it is {@link #lastSeen}. */
    private volatile @Nullable ToolkitThread endedWith;

    /** The last thread on which spinning was forbidden. Used only on the toolkit's thread. */
    private @Nullable ToolkitThread prepared;

    /** Used only by the poller. */
    private int roundsSinceDeath;

    /** Set if the toolkit can run a nested event loop. */
    volatile @Nullable NestedEventLoops nesting;

    private ToolkitLoop(
            String name, Executor post, BooleanSupplier isLoopThread, @Nullable Thread onlyThread, LoopClock clock) {
        super(clock);
        this.name = name;
        this.post = post;
        this.isLoopThread = isLoopThread;
        this.keepsItsThread = onlyThread != null;
        this.lastSeen = onlyThread == null ? null : new ToolkitThread(onlyThread);
    }

    /** Creates a loop. Where several share a thread, the latest that is {@code preferred} is the current one there. */
    public static ToolkitLoop create(
            String name, Executor post, BooleanSupplier isLoopThread, LoopClock clock, boolean preferred) {
        return CurrentLoop.register(new ToolkitLoop(name, post, isLoopThread, null, clock), preferred);
    }

    /** Creates the loop of a toolkit that ends with {@code thread}. */
    public static ToolkitLoop create(String name, Executor post, Thread thread) {
        BooleanSupplier isLoopThread = () -> Thread.currentThread() == thread;
        return CurrentLoop.register(new ToolkitLoop(name, post, isLoopThread, thread, LoopClock.system()), true);
    }

    /** Lets a {@code LocalLoop} run on this loop's thread. */
    public void allowNesting(NestedEventLoops loops) {
        nesting = loops;
    }

    @Override
    void postToHost(Runnable wakeUp) {
        post.execute(wakeUp);
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        DeliveryException refusal = super.wake(task);
        return refusal == null && hasEnded() && takeBack(task) ? ended() : refusal;
    }

    @Override
    void runCallsBefore(long end) {
        rememberThread();
        super.runCallsBefore(end);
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
        ToolkitThread known = lastSeen;
        if (known == null || (known.get() != Thread.currentThread() && !keepsItsThread)) {
            known = new ToolkitThread(Thread.currentThread());
            lastSeen = known;
        }
        if (prepared != known) {
            prepared = known;
            Spinner.forbidOnCurrentThread();
        }
    }

    @Override
    void onStall(int rounds) {
        ToolkitThread known = lastSeen;
        if (rounds == 1) {
            roundsSinceDeath = 0;
        }
        if (known != null && known.hasDied() && !known.isAwt() && !keepsItsThread) {
            if (roundsSinceDeath++ == 0) {
                postSpareWakeUp(); // The earlier ones may have been lost with the thread.
            } else if (roundsSinceDeath > ROUNDS_UNTIL_ENDED_WITH_SUCCESSOR
                    || (roundsSinceDeath > ROUNDS_UNTIL_ENDED
                            && known.possibleSuccessors().isEmpty())) {
                endedWith = known;
            }
        }
        if (checkRunning() == null) {
            super.onStall(rounds);
        }
    }

    @Override
    public boolean hasEnded() {
        ToolkitThread known = lastSeen;
        return known != null && (keepsItsThread ? known.hasDied() : known == endedWith);
    }

    @Override
    boolean isShutDown() {
        return hasEnded();
    }

    @Override
    public @Nullable DeliveryException checkRunning() {
        if (!hasEnded()) {
            findNewAwtThread();
            return null;
        }
        DeliveryException why = ended();
        rejectAll(queue.removeIf(task -> true), why, true);
        return why;
    }

    /** AWT's new thread may block on a lock before it runs any wake-up, and the deadlock detector needs to know it. */
    private void findNewAwtThread() {
        ToolkitThread known = lastSeen;
        if (known != null && known.isAwt() && known.hasDied() && !keepsItsThread) {
            List<Thread> successors = known.possibleSuccessors();
            if (successors.size() == 1) {
                lastSeen = new ToolkitThread(successors.get(0));
            }
        }
    }

    private DeliveryException ended() {
        return new DeliveryException(this + " is not running: its toolkit's thread has ended. Close or disconnect its"
                + " receivers before the toolkit exits, or move them to another loop");
    }

    @Override
    public @Nullable Thread thread() {
        ToolkitThread known = lastSeen;
        return known == null ? null : known.get();
    }

    @Override
    public String loopName() {
        return name;
    }

    @Override
    public String toString() {
        return "loop '" + name + "'";
    }
}
