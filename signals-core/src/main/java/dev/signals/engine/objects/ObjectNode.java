package dev.signals.engine.objects;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.internal.Loops;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The state of one {@code SignalObject}: its loop, its place in a tree, and what ends when it closes. */
public final class ObjectNode {
    private static final AtomicIntegerFieldUpdater<ObjectNode> BLOCKED =
            AtomicIntegerFieldUpdater.newUpdater(ObjectNode.class, "blocked");
    private static final AtomicIntegerFieldUpdater<ObjectNode> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(ObjectNode.class, "closed");
    private static final AtomicReferenceFieldUpdater<ObjectNode, ObjectAffinity> AFFINITY =
            AtomicReferenceFieldUpdater.newUpdater(ObjectNode.class, ObjectAffinity.class, "affinity");
    private static final AtomicReferenceFieldUpdater<ObjectNode, Dependents> DEPENDENTS =
            AtomicReferenceFieldUpdater.newUpdater(ObjectNode.class, Dependents.class, "dependents");
    private static final AtomicReferenceFieldUpdater<ObjectNode, TreeEntry> TREE_ENTRY =
            AtomicReferenceFieldUpdater.newUpdater(ObjectNode.class, TreeEntry.class, "treeEntry");

    /** The receiver of connections that have none. It has no loop and never closes. */
    public static final ObjectNode NONE = new ObjectNode(() -> {}, null);

    /** Is told of a move and of the close, on the thread that made them and outside any lock. */
    public interface Listener {
        void moved();

        /** Called after the object's connections have ended. */
        void closed();
    }

    /** The public object. A closing parent calls its {@code close()}, which users may override. */
    public final AutoCloseable object;

    /** Tells objects apart, all but certainly, for code that must not keep one alive. It is cheaper than an identity hash. */
    public final int id = ThreadLocalRandom.current().nextInt();

    /** Written under the tree's lock. Outside that lock, read it through {@link #affinity()}. */
    volatile @Nullable ObjectAffinity affinity;

    /** Null until the object has had a parent or a child, or has moved. */
    volatile @Nullable TreeEntry treeEntry;

    /** Null until something has depended on the object. */
    volatile @Nullable Dependents dependents;

    private volatile int blocked;
    private volatile int closed;
    private volatile @Nullable String name;
    private volatile @Nullable DrainState drainState;

    public ObjectNode(AutoCloseable object, @Nullable Loop loop) {
        this.object = object;
        if (loop != null) {
            AFFINITY.lazySet(this, new ObjectAffinity(loop, Loops.core(loop), null));
        }
    }

    /** Sets up a new child. No fence is needed, since the tree's lock publishes it. */
    void startAsChild(TreeEntry entry, @Nullable ObjectAffinity parents) {
        TREE_ENTRY.lazySet(this, entry);
        if (parents != null) {
            AFFINITY.lazySet(this, new ObjectAffinity(parents.loop, parents.core, null));
        }
    }

    public String name() {
        String given = name;
        return given != null ? given : "";
    }

    public void setName(String name) {
        this.name = name;
    }

    /** Returns whether the object's signals were blocked before. */
    public boolean blockSignals(boolean block) {
        return BLOCKED.getAndSet(this, block ? 1 : 0) != 0;
    }

    public boolean signalsBlocked() {
        return blocked != 0;
    }

    public boolean isClosed() {
        return closed != 0;
    }

    /** Null unless the object is being drained. */
    public @Nullable DrainState drainState() {
        return drainState;
    }

    public synchronized DrainState beginDrain() {
        DrainState present = drainState;
        DrainState state = present != null ? present : new DrainState();
        drainState = state;
        return state;
    }

    public void endDrain() {
        drainState = null;
    }

    boolean markClosed() {
        return CLOSED.compareAndSet(this, 0, 1);
    }

    /**
     * Where the object lives now, or null if it has no loop. During a move this waits until the queued calls have been
     * carried over, so that a new call cannot get ahead of them.
     */
    public @Nullable ObjectAffinity affinity() {
        ObjectAffinity present = affinity;
        ObjectAffinity next = present == null ? null : present.successor;
        if (next != null) {
            synchronized (next.moveLock()) {
                return affinity;
            }
        }
        return present;
    }

    /** Like {@link #affinity()}, for queueing {@code what}; throws if the object has no loop. */
    public ObjectAffinity affinityFor(String what) {
        ObjectAffinity present = affinity();
        if (present == null) {
            throw noLoop(what);
        }
        return present;
    }

    public DeliveryException noLoop(String what) {
        return new DeliveryException("Cannot queue " + what + ": " + this + " has no loop. Give it one with"
                + " new SignalObject(loop) or moveTo(loop), or create it after EventLoop.forCurrentThread()");
    }

    public Dependents dependents() {
        if (dependents == null) {
            DEPENDENTS.compareAndSet(this, null, new Dependents(this));
        }
        return Objects.requireNonNull(dependents);
    }

    TreeEntry treeEntry() {
        if (treeEntry == null) {
            TREE_ENTRY.compareAndSet(this, null, new TreeEntry(this, new TreeLock()));
        }
        return Objects.requireNonNull(treeEntry);
    }

    /** The object's class and name. Messages use this, since the object's own {@code toString} may be user code. */
    @Override
    public String toString() {
        String type = object.getClass().getSimpleName();
        String given = name();
        return (type.isEmpty() ? object.getClass().getName() : type) + (given.isEmpty() ? "" : " '" + given + "'");
    }
}
