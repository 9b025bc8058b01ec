package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The user's and the receiver's hold on a {@link ReceiverLink}. It is weak, so a link lives only through its signal and
 * its queued calls, and an old handle keeps no slot, sender or receiver alive.
 */
final class Handle extends WeakReference<ReceiverLink> implements Connection {
    private static final AtomicLongFieldUpdater<Handle> DROPPED =
            AtomicLongFieldUpdater.newUpdater(Handle.class, "dropped");

    private volatile long dropped;

    /** Answers for a link that was collected with its signal while still connected. */
    volatile boolean ended;

    Handle(ReceiverLink link) {
        super(link);
    }

    void countDrop() {
        DROPPED.incrementAndGet(this);
    }

    @Override
    public boolean disconnect() {
        ReceiverLink link = get();
        if (link != null) {
            return link.cancelIfConnected();
        }
        boolean was = !ended;
        ended = true;
        return was;
    }

    @Override
    public void disconnectAndWait() {
        Wait idle = disconnectAndWatch(Wait.runningCall());
        if (idle != null) {
            idle.await();
            Failures.rethrow(idle.failure());
        }
    }

    /** Cuts the connection, and returns the wait for its running calls other than the caller's own. */
    @Nullable
    Wait disconnectAndWatch(@Nullable WaitTarget own) {
        ReceiverLink link = get();
        if (link == null) {
            ended = true;
            return null;
        }
        link.cancel();
        return IdleWait.begin(link, own);
    }

    @Override
    public boolean isConnected() {
        ReceiverLink link = get();
        return link != null ? link.isConnected() : !ended;
    }

    @Override
    public boolean setBlocked(boolean blocked) {
        ReceiverLink link = get();
        return link != null && link.setBlocked(blocked);
    }

    @Override
    public boolean isBlocked() {
        ReceiverLink link = get();
        return link != null && link.isBlocked();
    }

    @Override
    public long droppedCount() {
        return dropped;
    }

    @Override
    public String toString() {
        ReceiverLink link = get();
        return link != null ? link.toString() : "a connection that has ended";
    }
}
