package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.loop.internal.LoopCore;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One connection, as its signal sees it. */
abstract class Link {
    /** The slot, while calling it is all that an emit has to do. */
    volatile @Nullable Slot<@Nullable Object> direct;

    /** The cell in the list, or -1. Guarded by the list. */
    int index = -1;

    /**
     * Delivers a value that {@link #direct} did not take.
     *
     * @param away whether the emission has resumed on another thread than its emitter's
     * @return null, or what the emission must pause for: a {@link Wait} or a nested {@link Emission}
     */
    abstract @Nullable Object deliver(@Nullable Object value, boolean away);

    /** Called under the list's lock, just before emits can see the link. */
    abstract void entering();

    /** Ends a link that never entered the list. */
    abstract void refuse();

    /** Ends the link and its queued calls; returns whether it was connected. */
    abstract boolean cancel();

    /** Ends the link but lets its queued calls arrive; returns whether it was connected. */
    abstract boolean detach();

    abstract boolean isConnected();

    /** Whether an emit on {@code loop} would call the slot directly. */
    abstract boolean isDirectOn(LoopCore loop);

    abstract @Nullable ConnectionList list();

    /** The slot as the user gave it. */
    abstract @Nullable Object original();

    /** What {@link SlotIdentity} makes of the slot. */
    abstract @Nullable Object identity();

    @Nullable
    Object key() {
        return null;
    }

    @Nullable
    SignalObject receiver() {
        return null;
    }

    boolean isWeak() {
        return false;
    }

    /** Cancels each connected link that matches, whatever a {@code whileConnected} callback throws. */
    static boolean cancelAll(List<? extends Link> links, Predicate<Link> filter) {
        boolean any = false;
        Throwable failure = null;
        for (Link link : links) {
            try {
                any |= filter.test(link) && link.cancel();
            } catch (Throwable next) {
                failure = Failures.add(failure, next);
            }
        }
        Failures.rethrow(failure);
        return any;
    }
}
