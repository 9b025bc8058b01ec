package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.engine.objects.Dependent;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The user's and the receiver's reference to a {@link TrackedLink}. It is weak, so a link lives only through its signal and
 * its queued calls, and an old handle keeps no slot, sender or receiver alive.
 */
final class LinkHandle extends WeakReference<TrackedLink> implements Connection {
    private static final AtomicLongFieldUpdater<LinkHandle> DROPPED =
            AtomicLongFieldUpdater.newUpdater(LinkHandle.class, "dropped");

    private static final AtomicIntegerFieldUpdater<LinkHandle> ENDED =
            AtomicIntegerFieldUpdater.newUpdater(LinkHandle.class, "ended");

    private volatile long dropped;

    /** Answers for a link that has been collected, which it may have been while still connected. */
    private volatile int ended;

    LinkHandle(TrackedLink link) {
        super(link);
    }

    /** This reference as an entry among the receiver's dependents, which saves allocating a second one. */
    @SuppressWarnings("unchecked") // Only a ReceiverLink calls it.
    Reference<? extends Dependent> asEntry() {
        return (Reference<? extends Dependent>) (Reference<?>) this;
    }

    void markEnded() {
        ENDED.lazySet(this, 1);
    }

    void countDrops(int count) {
        DROPPED.addAndGet(this, count);
    }

    @Override
    public boolean disconnect() {
        TrackedLink link = get();
        if (link != null) {
            return link.cancelIfConnected();
        }
        return ENDED.getAndSet(this, 1) == 0;
    }

    @Override
    public void disconnectAndWait() {
        WaitSequence.disconnecting(Collections.singletonList(this), Wait.runningCall())
                .block();
    }

    /** Disconnects, and gives {@code waits} the wait for the running calls other than {@code own}. */
    void disconnectAndWatch(@Nullable WaitTarget own, Consumer<Wait> waits) {
        TrackedLink link = get();
        if (link == null) {
            markEnded();
        } else {
            link.cancel();
            waits.accept(RunningCallsWait.begin(link, own));
        }
    }

    @Override
    public boolean isConnected() {
        TrackedLink link = get();
        return link != null ? link.isConnected() : ended == 0;
    }

    @Override
    public boolean setBlocked(boolean blocked) {
        TrackedLink link = get();
        return link != null && link.setBlocked(blocked);
    }

    @Override
    public boolean isBlocked() {
        TrackedLink link = get();
        return link != null && link.isBlocked();
    }

    @Override
    public long droppedCount() {
        return dropped;
    }

    @Override
    public String toString() {
        TrackedLink link = get();
        return link != null ? link.toString() : "a connection that has ended";
    }
}
