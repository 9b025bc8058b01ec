package dev.signals.engine.objects;

import dev.signals.internal.Failures;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that must be told when one object closes. The fields are in the order in which they are told. */
public final class Dependents {
    private volatile @Nullable Runnable announcement;

    /** What calls the object. */
    public final WeakBag incoming = new WeakBag();

    /** What the object owns and sends from; null while there is nothing, as for most receivers. */
    private volatile @Nullable WeakBag owned;

    volatile ObjectNode.@Nullable Listener listener;

    /** Guarded by the object's node, and kept here so that an object that is never blocked needs no field for it. */
    @Nullable
    BlockingScope latestBlockingScope;

    // Written under this object's lock.
    private @Nullable Object companion;
    private volatile @Nullable Runnable closeCompanion;

    private final ObjectNode object;

    Dependents(ObjectNode object) {
        this.object = object;
    }

    public synchronized WeakBag owned() {
        WeakBag bag = owned;
        if (bag == null) {
            bag = new WeakBag();
            owned = bag;
        }
        return bag;
    }

    /** Sets what runs first in a close, while everything is still connected. */
    public void announceCloseWith(Runnable action) {
        announcement = action;
    }

    public void setListener(ObjectNode.Listener listener) {
        this.listener = listener;
    }

    /** The one value that an adapter keeps with the object. {@code close} runs once, when the object has closed. */
    @SuppressWarnings("unchecked")
    public <A> A companion(Supplier<A> create, Consumer<A> close) {
        A kept;
        synchronized (this) {
            if (companion == null) {
                A fresh = create.get();
                companion = fresh;
                closeCompanion = () -> close.accept(fresh);
            }
            kept = (A) companion;
        }
        Runnable late = object.isClosed() ? takeCloseCompanion() : null;
        if (late != null) {
            late.run();
        }
        return kept;
    }

    private synchronized @Nullable Runnable takeCloseCompanion() {
        Runnable close = closeCompanion;
        closeCompanion = null;
        return close;
    }

    /** Tells every dependent, whatever any of them throws, and returns the failures so far. */
    @Nullable
    Throwable close(@Nullable Throwable earlier) {
        Throwable failure = attempt(earlier, announcement);
        failure = incoming.closeAll(failure);
        WeakBag signals = owned;
        failure = signals == null ? failure : signals.closeAll(failure);
        failure = attempt(failure, closeCompanion == null ? null : takeCloseCompanion());
        ObjectNode.Listener last = listener;
        return last == null ? failure : Failures.attempt(failure, last::closed);
    }

    private static @Nullable Throwable attempt(@Nullable Throwable earlier, @Nullable Runnable step) {
        return step == null ? earlier : Failures.attempt(earlier, step);
    }
}
