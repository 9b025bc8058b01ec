package dev.signals.engine.connections;

import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import org.jspecify.annotations.Nullable;

/**
 * The wait of {@code disconnectAndWait}, which ends when nobody else is in a cancelled link's slot.
 *
 * <p>A call records itself with a volatile write and then reads the link's state. This wait cancels the link and then
 * reads those records. So a call is either seen here, or sees the cancel and does not start.
 *
 * <p>A call removes its record without a fence, which would double its cost. It can therefore miss a cancel that comes
 * at that very moment and fail to tell this wait, which is why the wait also checks by itself now and then.
 */
final class RunningCallsWait extends Wait {
    private final TrackedLink link;
    private final Thread caller = Thread.currentThread();
    private final @Nullable WaitTarget own;

    private RunningCallsWait(TrackedLink link, @Nullable WaitTarget own) {
        super(null, true);
        this.link = link;
        this.own = own;
    }

    /** Starts to wait for the calls other than {@code own} and those on the calling thread. */
    static Wait begin(TrackedLink link, @Nullable WaitTarget own) {
        RunningCallsWait wait = new RunningCallsWait(link, own);
        link.addWait(wait);
        link.state = TrackedLink.CANCELLED; // It is so already, but was not written as a volatile.
        wait.recheck();
        return wait;
    }

    @Override
    protected void beforeSleep() {
        recheck();
    }

    @Override
    protected void recheck() {
        if (target() == null) {
            skip();
        }
    }

    @Override
    protected @Nullable Object target() {
        return link.runningCall(caller, own);
    }

    @Override
    protected boolean isForCall() {
        return false;
    }

    @Override
    protected void ended() {
        link.removeWait(this);
    }

    @Override
    public String toString() {
        return "the running slot of " + link;
    }
}
