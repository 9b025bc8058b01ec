package dev.signals.loop.internal;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The calls that are meant for one loop but held back outside its queue, as a debounced value is. A closing loop has them
 * queued, so that none is lost. Only {@link #objectsMoved} may run user code.
 */
public final class HeldCalls {
    /** In the order in which they were held. They are weak, since a holder's alarm keeps it alive as long as it matters. */
    private final Set<WeakReference<Holder>> holders = new LinkedHashSet<>();

    private boolean closed;

    /** Something that holds a call back. */
    public interface Holder {
        /** Queues the call now. If the loop refuses it, it is reported. */
        void flush();

        /** Registers with the loop that the call is now meant for, if that has changed. */
        void followMove();
    }

    /** Returns false, and does not add the holder, if the loop is closing. */
    public synchronized boolean add(WeakReference<Holder> holder) {
        if (!closed) {
            holders.add(holder);
        }
        return !closed;
    }

    public synchronized void remove(WeakReference<Holder> holder) {
        holders.remove(holder);
    }

    /** Called after objects have moved away from the loop. */
    public void objectsMoved() {
        snapshot().forEach(Holder::followMove);
    }

    /** Refuses further holders, and returns the present ones for the caller to flush. */
    synchronized List<Holder> close() {
        closed = true;
        return snapshot();
    }

    private synchronized List<Holder> snapshot() {
        List<Holder> live = new ArrayList<>(holders.size());
        holders.removeIf(reference -> {
            Holder holder = reference.get();
            return holder == null || !live.add(holder);
        });
        return live;
    }
}
