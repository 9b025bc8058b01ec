package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.Slot;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.loop.internal.LoopCore;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A connection that only calls its slot, on the emitting thread. It is its own handle, and once it is disconnected it
 * holds nothing.
 */
public final class DirectLink extends Link implements Connection {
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

    /** Connects {@code slot}, which stands for the {@code original} that the user gave. */
    public static Connection connect(ConnectionList list, Object original, Slot<@Nullable Object> slot) {
        DirectLink link = new DirectLink(list, original, slot);
        list.add(link, null, null);
        return link;
    }

    /** Connects a slot, and runs {@code onEnd} once on the thread that ends or refuses the connection. */
    public static Connection connect(
            ConnectionList list, Object original, Slot<@Nullable Object> slot, Runnable onEnd) {
        return connect(list, new EndListener(original, onEnd), slot);
    }

    @Override
    @Nullable
    Object deliver(@Nullable Object value, boolean away) {
        return null; // It is blocked or disconnected.
    }

    @Override
    boolean isDirectOn(LoopCore loop) {
        return direct != null;
    }

    @Override
    void entering() {
        DIRECT.lazySet(this, slot);
        if (original instanceof EndListener) {
            Objects.requireNonNull(list).pin(true);
        }
    }

    @Override
    void abandon() {
        EndListener listener = clear();
        if (listener != null) {
            listener.onEnd.run();
        }
    }

    /** Lets go of everything, and returns whoever must be told of the end. */
    private @Nullable EndListener clear() {
        EndListener listener = original instanceof EndListener own ? own : null;
        list = null;
        original = null;
        slot = null;
        DIRECT.lazySet(this, null);
        return listener;
    }

    @Override
    boolean cancel() {
        ConnectionList from = list;
        if (from == null) {
            return false;
        }
        EndListener listener;
        synchronized (from) {
            if (!from.remove(this)) {
                return false;
            }
            listener = clear();
            if (listener != null) {
                from.pin(false);
            }
        }
        Throwable failure = from.tellWatcherOfDisconnect();
        Failures.rethrow(listener == null ? failure : runEndAction(failure, listener.onEnd));
        return true;
    }

    @Override
    boolean detach() {
        return cancel();
    }

    @Override
    public @Nullable ConnectionList list() {
        return list;
    }

    @Override
    public @Nullable Object original() {
        Object given = original;
        return given instanceof EndListener listener ? listener.original : given;
    }

    @Override
    public ObjectNode receiver() {
        return ObjectNode.NONE;
    }

    @Override
    public Connection connection() {
        return this;
    }

    @Override
    public boolean disconnect() {
        return cancel();
    }

    @Override
    public void disconnectAndWait() {
        throw new IllegalStateException("A connection made by connect(slot) leaves no trace of its calls to wait on"
                + (isConnected()
                        ? ", and was left as it is"
                        : ". It is disconnected, but its slot may still be running")
                + ". Make it with connect(receiver, slot) or connectWith(ConnectOptions.of(DIRECT), slot)");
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
            return index != ABSENT;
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
                : "the DIRECT connection from " + in + " to " + SlotIdentity.describe(original());
    }

    /** Takes the place of {@link #original} if somebody must be told of the end, so that other links need no field for it. */
    private static final class EndListener {
        final Object original;
        final Runnable onEnd;

        EndListener(Object original, Runnable onEnd) {
            this.original = original;
            this.onEnd = onEnd;
        }
    }
}
