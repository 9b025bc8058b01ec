package dev.signals;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one object is connected to, made at its first connection. */
final class Ties {
    final WeakBag<ConnectionList> signals = new WeakBag<>(list -> true);
    final WeakBag<ReceiverLink> incoming = new WeakBag<>(ReceiverLink::concernsReceiver);

    // Guarded by this.
    private @Nullable MutableSignal<SignalObject> destroyed;
    private @Nullable Object companion;
    private @Nullable Runnable closeCompanion;
    private @Nullable Set<Object> kept;

    /** Holds what must hear of the object's close, though nobody else may hold its signal; or lets it go. */
    synchronized void keep(Object part, boolean keep) {
        if (keep) {
            kept = kept != null ? kept : new HashSet<>(2);
            kept.add(part);
        } else if (kept != null && kept.remove(part) && kept.isEmpty()) {
            kept = null;
        }
    }

    synchronized Signal<SignalObject> destroyed(SignalObject owner) {
        if (destroyed == null) {
            destroyed = new MutableSignal<>(owner, "destroyed");
        }
        return destroyed;
    }

    /** Emits {@code destroyed}, whether or not the object blocks its signals. */
    void announce(SignalObject owner) {
        Connectable<?> signal;
        synchronized (this) {
            signal = destroyed;
        }
        ConnectionList.Snapshot snapshot = signal == null ? null : signal.list().settledSnapshot();
        Emission unfinished = snapshot == null ? null : Emission.walk(snapshot, 0, owner, null);
        if (unfinished != null) {
            unfinished.block();
        }
    }

    /** The connected links from the object's signals to a receiver, or to any for null. */
    List<Link> outgoing(@Nullable SignalObject receiver) {
        List<Link> links = new ArrayList<>();
        for (ConnectionList list : signals.items()) {
            ConnectionList.Snapshot snapshot = list.settledSnapshot();
            if (snapshot != null && snapshot.list == list) {
                links.addAll(snapshot.linksTo(receiver));
            }
        }
        return links;
    }

    /** Ends all the connections and the companion, and returns the failures so far. */
    @Nullable
    Throwable cut(@Nullable Throwable earlier) {
        Throwable failure = Failures.attempt(earlier, () -> Link.cancelAll(incoming.items(), link -> true));
        for (Link link : outgoing(null)) {
            failure = Failures.attempt(failure, link::detach);
        }
        Runnable last = takeCloser();
        return last == null ? failure : Failures.attempt(failure, last);
    }

    /** The one object that an adapter keeps with this one; {@code close} runs once, when the owner has closed. */
    @SuppressWarnings("unchecked")
    <A> A companion(SignalObject owner, Supplier<A> create, Consumer<A> close) {
        A kept;
        synchronized (this) {
            if (companion == null) {
                A fresh = create.get();
                companion = fresh;
                closeCompanion = () -> close.accept(fresh);
            }
            kept = (A) companion;
        }
        Runnable late = owner.isClosed() ? takeCloser() : null;
        if (late != null) {
            late.run();
        }
        return kept;
    }

    private synchronized @Nullable Runnable takeCloser() {
        Runnable closer = closeCompanion;
        closeCompanion = null;
        return closer;
    }
}
