package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.internal.ThreadState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Qt's {@code QObject}: a sender of signals, a receiver that lives on a loop, and a node in a tree that closes together.
 * Extend it, or hold one in a field.
 *
 * <p>Any thread may call its methods, except {@link #moveTo}. Only {@link #invokeAndWait} waits, and {@link #close} if a
 * slot of {@link #destroyed} is blocking.
 */
public class SignalObject implements AutoCloseable {
    private static final AtomicIntegerFieldUpdater<SignalObject> BLOCKED =
            AtomicIntegerFieldUpdater.newUpdater(SignalObject.class, "blocked");
    private static final AtomicIntegerFieldUpdater<SignalObject> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(SignalObject.class, "closed");
    private static final AtomicReferenceFieldUpdater<SignalObject, Ties> TIES =
            AtomicReferenceFieldUpdater.newUpdater(SignalObject.class, Ties.class, "ties");

    /** Written under {@link Tree#LOCK}. Read it through {@link #home()}. */
    volatile @Nullable Home residence;

    /** Null until the object has had a parent or a child. Written under {@link Tree#LOCK}. */
    volatile Tree.@Nullable Node node;

    /** Null until the object has had a connection. */
    volatile @Nullable Ties ties;

    private volatile int blocked;
    private volatile int closed;
    private volatile String objectName = "";

    /** Creates an object on {@link Loop#current()}, or with no loop if there is none. */
    public SignalObject() {
        Loop current = Loop.current();
        residence = current == null ? null : new Home(current);
    }

    /** Creates an object on {@code loop}. */
    public SignalObject(Loop loop) {
        residence = new Home(Checks.notNull(loop, "loop"));
    }

    /**
     * Creates the last child of {@code parent}, on the parent's loop.
     *
     * @throws IllegalStateException if the parent is closed
     */
    @SuppressWarnings("this-escape") // As in Qt, a child is in its tree from the start.
    public SignalObject(SignalObject parent) {
        Tree.adoptNew(Checks.notNull(parent, "parent"), this);
    }

    SignalObject(@Nullable Home home) {
        residence = home;
    }

    /** The object's name; empty unless set. */
    public final String objectName() {
        return objectName;
    }

    /** Names the object, for {@link #findChild}, messages and snapshots. */
    public final void setObjectName(String name) {
        objectName = Checks.notNull(name, "name");
    }

    /** The loop that runs this object's queued calls, or null. */
    public final @Nullable Loop loop() {
        Home home = home();
        return home == null ? null : home.loop;
    }

    /**
     * Moves this object and its descendants to {@code loop}, with their timers and queued calls, in order. Others may
     * keep emitting. Call it on the object's own loop; anywhere, if it has none or that loop has ended. Moving to the
     * present loop, or moving a closed object, does nothing.
     *
     * @throws IllegalStateException if called elsewhere, if the object has a parent, or if {@code loop} is closed
     */
    public final void moveTo(Loop loop) {
        Tree.move(this, Checks.notNull(loop, "loop"));
    }

    /** The parent, or null. */
    public final @Nullable SignalObject parent() {
        return Tree.parentOf(this);
    }

    /**
     * Makes this the last child of {@code parent}, or with null of nobody. The same parent again changes nothing.
     *
     * @throws IllegalArgumentException if the parent is on another loop, or is this object or its descendant
     * @throws IllegalStateException if either is closed
     */
    public final void setParent(@Nullable SignalObject parent) {
        Tree.setParent(this, parent);
    }

    /** A copy of the list of children, in the order they were added. */
    public final List<SignalObject> children() {
        return Tree.childrenOf(this);
    }

    /** The nearest descendant of that type and name, or null. */
    public final <T> @Nullable T findChild(Class<T> type, String name) {
        Checks.notNull(name, "name");
        for (T found : findChildren(type)) {
            if (((SignalObject) found).objectName.equals(name)) {
                return found;
            }
        }
        return null;
    }

    /** Every descendant of that type, nearest first. */
    public final <T> List<T> findChildren(Class<T> type) {
        Checks.notNull(type, "type");
        List<T> found = new ArrayList<>();
        for (SignalObject object : Tree.subtree(this)) {
            if (object != this && type.isInstance(object)) {
                found.add(type.cast(object));
            }
        }
        return found;
    }

    /**
     * Makes this object's signals, except {@link #destroyed}, do nothing when emitted, or work again.
     *
     * @return whether they were blocked before
     */
    public final boolean blockSignals(boolean block) {
        return BLOCKED.getAndSet(this, block ? 1 : 0) != 0;
    }

    /** Whether this object's signals are blocked. */
    public final boolean signalsBlocked() {
        return blocked != 0;
    }

    /**
     * The owner of the signal whose call to this object the calling thread is in. As in Qt, it is null outside a slot,
     * off the object's loop, and once the connection has ended, which a single-shot has.
     */
    public final @Nullable SignalObject sender() {
        ThreadState thread = ThreadState.peek();
        Home home = home();
        if (thread == null || (home != null && !home.core.isCurrent())) {
            return null;
        }
        for (int i = thread.depth - 1; i >= 0; i--) {
            ReceiverLink link = thread.markAt(i) instanceof Handle handle ? handle.get() : null;
            if (link != null && link.isFor(this)) {
                return link.isConnected() ? link.list().signal.owner : null;
            }
        }
        return null;
    }

    /** Cuts every connection from this object's signals, {@link #destroyed} too, and returns whether there was one. */
    public final boolean disconnectAll() {
        return ties != null && Link.cancelAll(ties().outgoing(null), link -> true);
    }

    /** Cuts every connection from this object's signals to {@code receiver}, and returns whether there was one. */
    public final boolean disconnectFrom(SignalObject receiver) {
        Checks.notNull(receiver, "receiver");
        return ties != null && Link.cancelAll(ties().outgoing(receiver), link -> true);
    }

    /**
     * Queues {@code action} on this object's loop, in order with its queued calls. It follows a move, and is cancelled
     * if the object closes first. What it throws, and a closed loop's refusal, go to the error handler.
     *
     * @throws DeliveryException if the object has no loop, or the loop is full
     */
    public final void invokeLater(Runnable action) {
        Call.post(
                homeFor("a call"), new Errand(Checks.notNull(action, "action"), this, null), Envelope.seal(null), true);
    }

    /**
     * Runs {@code function} on this object's loop as a blocking-queued call, and returns its result or throws what it threw.
     *
     * @throws DeadlockException if the wait could never end, as on the object's own loop
     * @throws DeliveryException if the object has no loop, it or its loop closes first, or the caller is interrupted
     */
    public final <R extends @Nullable Object> R invokeAndWait(Supplier<? extends R> function) {
        return new Invocation<R>(this, null, function).await();
    }

    /** Like {@link #invokeAndWait(Supplier)}, but throws {@link DeliveryException} after {@code timeout}. */
    public final <R extends @Nullable Object> R invokeAndWait(Duration timeout, Supplier<? extends R> function) {
        return new Invocation<R>(this, Checks.notNull(timeout, "timeout"), function).await();
    }

    /** Emitted once, with this object, on the thread that closes it, while its children are still open. */
    public final Signal<SignalObject> destroyed() {
        return ties().destroyed(this);
    }

    /** Whether {@link #close} has begun. */
    public final boolean isClosed() {
        return closed != 0;
    }

    /**
     * Emits {@link #destroyed}, cuts this object's connections, and closes its children in order, all on the calling
     * thread. Calls still queued for it are cancelled; calls it has emitted still arrive. A slot that is running runs on.
     * Closing again does nothing. If a slot throws, the whole tree still closes, and the first failure is then thrown.
     *
     * <p>An override must call this method. A closing parent calls the override, and closes that child's children after
     * it returns.
     */
    @Override
    public void close() {
        Closer.close(this);
    }

    /**
     * Closes this object on its loop, after the calls queued so far. With no loop, or a closed one, it closes now.
     */
    public final void closeLater() {
        if (isClosed()) {
            return;
        }
        Home home = home();
        if (home == null) {
            close();
            return;
        }
        Runnable closeOnce = () -> {
            if (!isClosed()) {
                close();
            }
        };
        Errand errand = new Errand(closeOnce, null, why -> closeOnce.run());
        errand.closes = true;
        Call.post(home, errand, null, false);
    }

    /** The class, and the name if there is one. */
    @Override
    public String toString() {
        return describe();
    }

    /** For messages, which must run no user code. */
    final String describe() {
        String type = getClass().getSimpleName();
        return (type.isEmpty() ? getClass().getName() : type) + (objectName.isEmpty() ? "" : " '" + objectName + "'");
    }

    /** The present home; during a move it waits for the mover, whose new loop may be running this object's calls already. */
    final @Nullable Home home() {
        Home home = residence;
        if (home != null && home.isVacated()) {
            synchronized (Tree.LOCK) {
                return residence;
            }
        }
        return home;
    }

    final Home homeFor(String what) {
        Home home = home();
        if (home == null) {
            throw noLoop(what);
        }
        return home;
    }

    final DeliveryException noLoop(String what) {
        return new DeliveryException("Cannot queue " + what + ": " + describe() + " has no loop. Give it one with"
                + " new SignalObject(loop) or moveTo(loop), or create it after EventLoop.forCurrentThread()");
    }

    final boolean markClosed() {
        return CLOSED.compareAndSet(this, 0, 1);
    }

    final Ties ties() {
        if (ties == null) {
            TIES.compareAndSet(this, null, new Ties());
        }
        return Objects.requireNonNull(ties);
    }

    /** Called outside any lock after the object has moved. */
    void afterMove() {}

    /** Called once as the object closes, after its connections are cut. */
    void afterCut() {}
}
