package dev.signals;

import dev.signals.loop.internal.LoopCore;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A connection with no receiver and no options, which is its own handle. Once cut it holds nothing. */
final class DirectLink extends Link implements Connection {
    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<Link, Slot> DIRECT =
            AtomicReferenceFieldUpdater.newUpdater(Link.class, Slot.class, "direct");

    // Written under the list's lock, and only from a value to null.
    private @Nullable ConnectionList list;
    private @Nullable Object original;
    private @Nullable Slot<@Nullable Object> slot;
    private boolean blocked;

    DirectLink(@Nullable ConnectionList list, @Nullable Object original, @Nullable Slot<@Nullable Object> slot) {
        this.list = list;
        this.original = original;
        this.slot = slot;
    }

    @Override
    @Nullable
    Object deliver(@Nullable Object value, boolean away) {
        return null;
    }

    @Override
    boolean isDirectOn(LoopCore loop) {
        return direct != null;
    }

    @Override
    void entering() {
        DIRECT.lazySet(this, slot);
    }

    @Override
    void refuse() {
        list = null;
        original = null;
        slot = null;
        DIRECT.lazySet(this, null);
    }

    @Override
    boolean cancel() {
        ConnectionList from = list;
        if (from == null) {
            return false;
        }
        synchronized (from) {
            if (!from.remove(this)) {
                return false;
            }
            refuse();
        }
        from.changed();
        return true;
    }

    @Override
    boolean detach() {
        return cancel();
    }

    @Override
    @Nullable
    ConnectionList list() {
        return list;
    }

    @Override
    @Nullable
    Object original() {
        return original;
    }

    @Override
    @Nullable
    Object identity() {
        Object seen = original;
        return seen == null ? null : SlotIdentity.of(seen);
    }

    @Override
    public boolean disconnect() {
        return cancel();
    }

    @Override
    public void disconnectAndWait() {
        throw new IllegalStateException(
                "A connection made by connect(slot) leaves no trace of its calls to wait on, and"
                        + " was left as it is. Make it with connect(receiver, slot) or connectWith(ConnectOptions.of(DIRECT), slot)");
    }

    @Override
    public boolean isConnected() {
        if (direct != null) {
            return true;
        }
        ConnectionList in = list;
        if (in == null) {
            return false;
        }
        synchronized (in) {
            return index >= 0;
        }
    }

    @Override
    public boolean setBlocked(boolean block) {
        ConnectionList in = list;
        if (in == null) {
            return false;
        }
        synchronized (in) {
            boolean was = blocked;
            blocked = block;
            direct = block ? null : slot;
            return was;
        }
    }

    @Override
    public boolean isBlocked() {
        return direct == null && isConnected();
    }

    @Override
    public long droppedCount() {
        return 0;
    }

    @Override
    public String toString() {
        ConnectionList in = list;
        return in == null
                ? "a connection that has ended"
                : "the DIRECT connection from " + in.signal + " to " + SlotIdentity.describe(original);
    }
}
