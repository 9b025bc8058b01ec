package dev.signals.engine.state;

import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The node of a computed property. */
public final class ComputedNode extends DerivedNode {
    /** The user's function, which {@link #function} may wrap. */
    private final Object original;

    /** Emits the change signal while that has connections. It is written under this object's monitor. */
    private volatile @Nullable SignalObserver signalObserver;

    /** Creates a node that messages name after {@code original}. */
    public ComputedNode(@Nullable ObjectNode owner, Supplier<? extends @Nullable Object> function, Object original) {
        super(owner, function);
        this.original = original;
    }

    @Override
    public @Nullable Object get() {
        ThreadContext context = ThreadContext.get();
        ReadView view = context.view;
        EvaluationFrame reader = view == null ? null : view.top;
        if (view == null || reader == null) {
            return KeptException.unwrap(readOutsideFunctions(context));
        }
        Object value = peek(view);
        if (value == Evaluator.STALE) {
            Evaluator.refuseCycle(view, reader, this);
        }
        try {
            if (value == Evaluator.STALE) {
                value = Evaluator.evaluate(view, this);
            }
        } finally {
            // After an Error the value is still STALE, so a reader that catches the Error is not trusted later.
            if (reader.tracking) {
                reader.record(this, value);
            }
        }
        return KeptException.unwrap(value);
    }

    private @Nullable Object readOutsideFunctions(ThreadContext context) {
        Object value = context.batch == null ? peekShared(DependencyGraph.version()) : Evaluator.STALE;
        if (value != Evaluator.STALE) {
            return value;
        }
        ReadView view = context.enterView();
        try {
            value = peek(view);
            return value != Evaluator.STALE ? value : Evaluator.evaluate(view, this);
        } finally {
            view.leave();
        }
    }

    @Override
    @Nullable
    Object committed() {
        ThreadContext context = ThreadContext.get();
        return context.detached(() -> readOutsideFunctions(context));
    }

    @Override
    @Nullable
    Object peek(ReadView view) {
        PrivateResults isolated = view.isolatedDrafts();
        if (isolated != null) {
            return isolated.peek(this);
        }
        Object value = peekShared(view.version);
        return value != Evaluator.STALE ? value : view.peekOwnDraft(this);
    }

    private @Nullable Object peekShared(long version) {
        RunResult shared = result; // Read before the mark, which is raised before a result is published.
        return shared != null && isRightAt(shared, version) ? shared.value : Evaluator.STALE;
    }

    private boolean isRightAt(RunResult shared, long version) {
        return shared.version == version || changedAt <= Math.min(shared.version, version);
    }

    @Override
    @Nullable
    Object publish(ReadView view, RunResult fresh) {
        PrivateResults isolated = view.isolatedDrafts();
        if (isolated != null) {
            isolated.put(this, fresh);
            return fresh.value;
        }
        while (true) {
            RunResult shared = result;
            if (shared != null && isRightAt(shared, fresh.version)) {
                return shared.value; // Another thread was first, and all must use the same object.
            }
            if (shared != null && shared.version > fresh.version) {
                view.ownDrafts().put(this, fresh);
                return fresh.value;
            }
            if (replaceResult(shared, fresh)) {
                if (candidate != null) {
                    candidate = null;
                }
                return fresh.value;
            }
        }
    }

    @Override
    void deliver(ThreadContext context, @Nullable Object value, long version) {
        Failures.rethrow(notifyObservers(context, value, version, null));
    }

    @Override
    void observersChanged() {
        boolean observed = firstObserver != null;
        if (observed != watched) {
            DependencyEdges.setWatched(this, observed);
        }
    }

    @Override
    void connectionsChanged() {
        ChangeSignal changed = signal;
        if (changed == null || matchConnections(changed, null)) {
            return;
        }
        SignalObserver observer = new SignalObserver(this, changed);
        long before = stamp();
        observer.startFrom(observer.readInitialValue());
        if (matchConnections(changed, observer) && signalObserver == observer && mayHaveChangedSince(before)) {
            requestNotification(ThreadContext.get());
        }
    }

    /** Adds or removes the signal's observer as needed. Returns false if one is needed and none was given. */
    private synchronized boolean matchConnections(ChangeSignal changed, @Nullable SignalObserver prepared) {
        SignalObserver present = signalObserver;
        boolean needed = changed.hasConnections();
        if (!needed && present != null) {
            signalObserver = null;
            present.disconnect();
        } else if (needed && present == null) {
            if (prepared == null) {
                return false;
            }
            add(prepared);
            signalObserver = prepared;
        }
        return true;
    }

    /**
     * Makes sure that the change signal is emitted if the value differs from one that a slot has read for itself. That
     * value may have come and gone between two emits.
     */
    void emitUnlessStill(@Nullable Object read) {
        SignalObserver observer = signalObserver;
        if (observer != null && observer.repeatUnlessEmitted(read)) {
            requestNotification(ThreadContext.get());
        }
    }

    @Override
    public String toString() {
        return "a computed" + ofOwner() + " (" + SlotIdentity.describe(original) + ")";
    }
}
