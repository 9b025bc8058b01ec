package dev.signals;

import dev.signals.engine.connections.DrainingTree;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.connections.Invocation;
import dev.signals.engine.connections.Link;
import dev.signals.engine.connections.ObjectLinks;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.DrainState;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.ObjectTree;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.engine.objects.TreeCloser;
import dev.signals.engine.objects.TreeMover;
import dev.signals.internal.Checks;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * An object that owns signals, receives their calls on a {@link Loop}, or both. Closing it ends its connections and closes
 * its children. Extend it, or hold one in a field.
 *
 * <pre>{@code
 * SignalObject indexer = new SignalObject(EventLoop.start("indexer"));
 * saved.connect(indexer, name -> index(name)); // Runs on that loop, whichever thread emits.
 * indexer.close(); // Disconnects, and cancels the calls that are still queued.
 * }</pre>
 *
 * <p>An object made with no loop given lives on {@link Loop#current()}. On a UI thread that is null until somebody has
 * asked for the thread's loop, so pass the loop there.
 *
 * <p>Any thread may call its methods, except {@link #moveTo}. Only {@link #invokeAndWait} waits, and {@link #close} if a
 * slot of {@link #destroyed} is blocking.
 */
public class SignalObject implements AutoCloseable {
    final ObjectNode node;

    /** Null until somebody asks for it. Guarded by the node. */
    private @Nullable MutableSignal<SignalObject> destroyed;

    /** Creates an object on {@link Loop#current()}, or with no loop if there is none. */
    public SignalObject() {
        node = new ObjectNode(this, Loop.current());
    }

    /** Creates an object on {@code loop}. */
    public SignalObject(Loop loop) {
        node = new ObjectNode(this, Checks.notNull(loop, "loop"));
    }

    /**
     * Creates the last child of {@code parent}, on the parent's loop.
     *
     * @throws IllegalStateException if the parent is closed
     */
    @SuppressWarnings("this-escape") // A child is in its tree from the start.
    public SignalObject(SignalObject parent) {
        node = new ObjectNode(this, null);
        ObjectTree.adoptNew(nodeOf(parent, "parent"), node);
    }

    /** The object's name; empty unless set. */
    public final String objectName() {
        return node().name();
    }

    /** Names the object, for {@link #findChild}, messages and snapshots. */
    public final void setObjectName(String name) {
        node().setName(Checks.notNull(name, "name"));
    }

    /** The loop that runs this object's queued calls, or null. */
    public final @Nullable Loop loop() {
        ObjectAffinity affinity = node().affinity();
        return affinity == null ? null : affinity.loop;
    }

    /**
     * Moves this object and its descendants to {@code loop}, with their timers and queued calls, in order. Others may
     * keep emitting. Call it on the object's own loop; anywhere, if it has none or that loop has ended. Moving to the
     * present loop, or moving a closed object, does nothing.
     *
     * @throws IllegalStateException if called elsewhere, if the object has a parent, or if {@code loop} is closed
     */
    public final void moveTo(Loop loop) {
        TreeMover.move(node(), Checks.notNull(loop, "loop"));
    }

    /** The parent, or null. */
    public final @Nullable SignalObject parent() {
        return objectOf(ObjectTree.parentOf(node()));
    }

    /**
     * Makes this the last child of {@code parent}, or with null of nobody. The same parent again changes nothing.
     *
     * @throws IllegalArgumentException if the parent is on another loop, or is this object or its descendant
     * @throws IllegalStateException if either is closed
     */
    public final void setParent(@Nullable SignalObject parent) {
        ObjectTree.setParent(node(), parent == null ? null : nodeOf(parent, "parent"));
    }

    /** A copy of the list of children, in the order they were added. */
    public final List<SignalObject> children() {
        List<SignalObject> children = new ArrayList<>();
        for (ObjectNode child : ObjectTree.below(node(), false)) {
            children.add((SignalObject) child.object);
        }
        return children;
    }

    /** The nearest descendant of that type and name, or null. */
    public final <T> @Nullable T findChild(Class<T> type, String name) {
        Checks.notNull(name, "name");
        for (T found : findChildren(type)) {
            if (((SignalObject) found).objectName().equals(name)) {
                return found;
            }
        }
        return null;
    }

    /** Every descendant of that type, nearest first. */
    public final <T> List<T> findChildren(Class<T> type) {
        Checks.notNull(type, "type");
        List<T> found = new ArrayList<>();
        for (ObjectNode descendant : ObjectTree.below(node(), true)) {
            if (type.isInstance(descendant.object)) {
                found.add(type.cast(descendant.object));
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
        return node().blockSignals(block);
    }

    /** Whether this object's signals are blocked. */
    public final boolean signalsBlocked() {
        return node().signalsBlocked();
    }

    /**
     * The owner of the signal whose call to this object the calling thread is in. It is null outside a slot,
     * off the object's loop, and once the connection has ended, which a single-shot has.
     */
    public final @Nullable SignalObject sender() {
        return objectOf(ObjectLinks.senderTo(node()));
    }

    /** Ends every connection from this object's signals, {@link #destroyed} too, and returns whether there was one. */
    public final boolean disconnectAll() {
        return Link.cancelAll(ObjectLinks.from(node(), null), link -> true);
    }

    /** Ends every connection from this object's signals to {@code receiver}, and returns whether there was one. */
    public final boolean disconnectFrom(SignalObject receiver) {
        return Link.cancelAll(ObjectLinks.from(node(), nodeOf(receiver, "receiver")), link -> true);
    }

    /**
     * Queues {@code action} on this object's loop, in order with its queued calls. It follows a move, and is cancelled
     * if the object closes first. What it throws, and a closed loop's refusal, go to the error handler.
     *
     * @throws DeliveryException if the object has no loop, or the loop is full
     */
    public final void invokeLater(Runnable action) {
        ObjectAffinity affinity = node().affinityFor("a call");
        PostedTask task = new PostedTask(Checks.notNull(action, "action"), node, null);
        DrainState drain = node.drainState();
        if (drain == null) {
            QueuedCall.post(affinity, task, CallContext.wrap(null), true);
        } else if (DrainingTree.isFollowUp(node)) {
            QueuedCall.post(affinity, task, CallContext.wrap(null), true);
            drain.followUps.incrementAndGet();
        }
    }

    /**
     * Runs {@code function} on this object's loop as a blocking-queued call, and returns its result or throws what it threw.
     *
     * @throws DeadlockException if the wait could never end, as on the object's own loop
     * @throws DeliveryException if the object has no loop, it or its loop closes first, or the caller is interrupted
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public final <R extends @Nullable Object> R invokeAndWait(@NonNull Supplier<? extends R> function) {
        return new Invocation<R>(node(), null, function).await();
    }

    /** Like {@link #invokeAndWait(Supplier)}, but throws {@link DeliveryException} after {@code timeout}. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public final <R extends @Nullable Object> R invokeAndWait(
            @NonNull Duration timeout, @NonNull Supplier<? extends R> function) {
        return new Invocation<R>(node(), Checks.notNegative(timeout, "timeout"), function).await();
    }

    /** Emitted once, with this object, on the thread that closes it, while its children are still open. */
    public final Signal<SignalObject> destroyed() {
        synchronized (node()) {
            if (destroyed == null) {
                MutableSignal<SignalObject> signal = new MutableSignal<>(this, "destroyed");
                // With no owner given, the emit goes ahead even if this object's signals are blocked.
                node().dependents()
                        .announceCloseWith(() -> Emission.emit(signal.list().settledSnapshot(), null, this));
                destroyed = signal;
            }
            return destroyed;
        }
    }

    /** Whether {@link #close} has begun. */
    public final boolean isClosed() {
        return node().isClosed();
    }

    /**
     * Emits {@link #destroyed}, ends this object's connections, and closes its children in order, all on the calling
     * thread. Calls still queued for it are cancelled; calls it has emitted still arrive. A slot that is running runs on.
     * Closing again does nothing. If a slot throws, the whole tree still closes, and the first failure is then thrown.
     *
     * <p>An override must call this method. A closing parent calls the override, and closes that child's children after
     * it returns.
     */
    @Override
    public void close() {
        TreeCloser.close(node());
    }

    /**
     * Closes this object on its loop, after the calls queued so far. With no loop, or a closed one, it closes now.
     */
    public final void closeLater() {
        TreeCloser.closeLater(node());
    }

    /** The class, and the name if there is one. */
    @Override
    public String toString() {
        return node == null ? "a proxy of class " + getClass().getName() : node.toString();
    }

    static ObjectNode nodeOf(SignalObject object, String parameter) {
        return Checks.notNull(object, parameter).node();
    }

    /** A proxy or a mock has run no constructor, and cannot pass this class's final methods on to its target. */
    private ObjectNode node() {
        if (node == null) {
            throw new IllegalStateException(getClass().getName() + " is a proxy or a mock of a SignalObject, and no"
                    + " constructor has run for it. Keep a plain SignalObject in a field of the proxied class, and use that."
                    + " In a test, use a real object on a ManualLoop");
        }
        return node;
    }

    static @Nullable SignalObject objectOf(@Nullable ObjectNode node) {
        return node != null && node.object instanceof SignalObject object ? object : null;
    }
}
