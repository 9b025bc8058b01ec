package dev.signals;

import dev.signals.internal.Platform;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import org.jspecify.annotations.Nullable;

/**
 * Waits until nobody else is in a cancelled connection's slot.
 *
 * <p>A caller marks its thread, looks at the link's state, runs the slot, unmarks, and looks again, all without a fence.
 * This wait cancels, registers, and then fences every thread: a caller is then either seen inside, or will see the cancel.
 */
final class IdleWait extends Wait {
    private final ReceiverLink link;
    private final Thread caller = Thread.currentThread();
    private final @Nullable WaitTarget own;
    private volatile boolean fenced;

    private IdleWait(ReceiverLink link, @Nullable WaitTarget own) {
        super(null, true);
        this.link = link;
        this.own = own;
    }

    static IdleWait begin(ReceiverLink link, @Nullable WaitTarget own) {
        IdleWait wait = new IdleWait(link, own);
        link.watchers().add(wait);
        Platform.fenceAllThreads();
        wait.fenced = true;
        wait.check();
        return wait;
    }

    void check() {
        if (fenced && target() == null) {
            skip();
        }
    }

    @Override
    protected @Nullable Object target() {
        // Threads first: an inbox notes a turn before its thread unmarks.
        Thread inside = ThreadState.findInside(link.handle, caller);
        return inside != null || link.inbox == null ? inside : link.inbox.turnOtherThan(own);
    }

    @Override
    protected boolean isForCall() {
        return false;
    }

    @Override
    protected void ended() {
        link.watchers().remove(this);
    }

    @Override
    public String toString() {
        return "the running slot of " + link;
    }
}
