package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.Slot;
import dev.signals.engine.objects.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A vertex of the dependency graph, with the observers of its value. This object's monitor guards the observer list. */
public abstract class StateNode extends Reaction {
    /** The {@link #changedAt} of a node that commits do not mark. */
    static final long UNMARKED = Long.MAX_VALUE;

    static final AtomicLongFieldUpdater<StateNode> CHANGED_AT =
            AtomicLongFieldUpdater.newUpdater(StateNode.class, "changedAt");

    /** The last version at which the value may have changed. It is written under the graph's lock. */
    volatile long changedAt = UNMARKED;

    /** The list of edges to the observed nodes that read this one. It is guarded by the graph's lock. */
    DependencyEdges.@Nullable Edge firstEdge;

    DependencyEdges.@Nullable Edge lastEdge;

    volatile @Nullable Observer firstObserver;

    /** Null until somebody asks for the property's change signal. */
    volatile @Nullable ChangeSignal signal;

    private @Nullable Observer lastObserver;
    private final @Nullable ObjectNode owner;

    StateNode(@Nullable ObjectNode owner) {
        this.owner = owner;
    }

    /** The object that the property belongs to, or null. */
    public final @Nullable ObjectNode owner() {
        return owner;
    }

    /** The value as the calling thread sees it, which becomes an input of the function that is running. */
    public abstract @Nullable Object get();

    /** The latest committed value or {@link KeptException}, whatever batch or function the calling thread is in. */
    abstract @Nullable Object committed();

    /** The value or {@link KeptException} in a view, or {@link Evaluator#STALE} if a function has to be checked first. */
    abstract @Nullable Object peek(ReadView view);

    /** A number that rises with each change, and that orders the values given to observers. */
    abstract long stamp();

    /** Whether the value may have changed since that {@link #stamp}. The node must have an observer. */
    abstract boolean mayHaveChangedSince(long stamp);

    /** Offers the present value to the observers again, on this thread or on the one that is notifying them now. */
    abstract void requestNotification(ThreadContext context);

    /** Called under this object's monitor after an observer was added or removed. */
    void observersChanged() {}

    /** Called under this object's monitor, just before the node gets its change signal. */
    void beforeSignalInstalled() {}

    /** Called after each connect to and disconnect from the change signal. */
    void connectionsChanged() {}

    /** The change signal, or null if there is none yet. */
    public final @Nullable ChangeSignal signal() {
        return signal;
    }

    /** Installs the change signal unless another thread was first, and returns the one that is installed. */
    public final synchronized ChangeSignal installSignal(ChangeSignal created) {
        ChangeSignal present = signal;
        if (present != null) {
            return present;
        }
        beforeSignalInstalled();
        signal = created;
        return created;
    }

    /** Calls {@code slot} with the present value and after each change, on the receiver's loop if there is one. */
    public final Connection observe(@Nullable ReceiverChannel receiver, Slot<@Nullable Object> slot) {
        if (receiver == null) {
            return new DirectObserver(this, slot).open();
        }
        LoopObserver observer = new LoopObserver(this, slot);
        observer.connect(receiver, this, observer, slot);
        return observer.open();
    }

    /** The inputs of the function's last run, in the order that it read them. */
    public List<StateNode> inputs() {
        return new ArrayList<>();
    }

    /** The observed computeds and the effects that read this node. */
    public final List<StateNode> dependents() {
        return DependencyEdges.targetsOf(this);
    }

    /** The listeners made by {@link #observe}. */
    public final synchronized List<StateListener> observers() {
        List<StateListener> found = new ArrayList<>();
        for (Observer observer = firstObserver; observer != null; observer = observer.next) {
            if (!(observer instanceof SignalObserver)) {
                found.add(observer);
            }
        }
        return found;
    }

    final synchronized void add(Observer observer) {
        if (observer.isEnded()) {
            return;
        }
        observer.previous = lastObserver;
        if (lastObserver == null) {
            firstObserver = observer;
        } else {
            lastObserver.next = observer;
        }
        lastObserver = observer;
        observersChanged();
    }

    final synchronized void remove(Observer observer) {
        Observer before = observer.previous;
        Observer after = observer.next;
        if (before == null && firstObserver != observer) {
            return;
        }
        if (before == null) {
            firstObserver = after;
        } else {
            before.next = after;
        }
        if (after == null) {
            lastObserver = before;
        } else {
            after.previous = before;
        }
        observer.previous = null;
        observer.next = null; // An old handle must not keep other observers alive.
        observersChanged();
    }

    /** Offers a value to each observer, and returns the failures so far. Only the notifying thread may call it. */
    final @Nullable Throwable notifyObservers(
            ThreadContext context, @Nullable Object value, long stamp, @Nullable Throwable earlier) {
        Throwable failure = earlier;
        Observer observer = firstObserver;
        while (observer != null) {
            Observer next = observer.next;
            if (observer.isEnded()) {
                // A removed observer has lost its place. Starting over is safe, as none takes a value twice.
                observer = next != null ? next : firstLiveObserver();
                continue;
            }
            try {
                observer.offer(context, value, stamp);
            } catch (Throwable thrown) {
                failure = context.collect(failure, thrown);
            }
            observer = next;
        }
        return failure;
    }

    /** The first observer, after removing those that have ended, so that a restarted walk cannot meet them again. */
    private synchronized @Nullable Observer firstLiveObserver() {
        Observer last = lastObserver;
        while (last != null && last.isEnded()) {
            remove(last);
            last = lastObserver;
        }
        return firstObserver;
    }

    final String ofOwner() {
        return owner == null ? "" : " of " + owner;
    }
}
