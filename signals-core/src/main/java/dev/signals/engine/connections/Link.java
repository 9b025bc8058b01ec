package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.Slot;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.internal.StateContext;
import dev.signals.loop.internal.LoopCore;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One connection, as its signal sees it. */
public abstract class Link {
    /** The value of {@link #index} for a link that is in no list. */
    static final int ABSENT = -1;

    /** The slot, if calling it is all that an emit has to do at present; otherwise the emit calls {@link #deliver}. */
    volatile @Nullable Slot<@Nullable Object> direct;

    /** The link's cell in its list. Guarded by the list. */
    int index = ABSENT;

    Link() {}

    /**
     * Delivers an emitted value.
     *
     * @param away whether the emit has paused, and has resumed on another thread than its emitter's
     * @return null, or what the emit must wait for: a {@link Wait}, or the {@link PausedEmission} of another signal
     */
    abstract @Nullable Object deliver(@Nullable Object value, boolean away);

    /**
     * Like {@link #deliver}, for a state that makes the earlier ones from the same {@code origin} worthless. The emits of one
     * origin must not overlap.
     */
    @Nullable
    Object deliverState(@Nullable Object value, Object origin) {
        return deliver(value, false);
    }

    /** The slot, if all that an emit has to do at present is to forward the value on the calling thread. */
    @Nullable
    ForwardingSlot forwarding() {
        return null;
    }

    /** Called under the list's lock, just before emits can see the link. */
    abstract void entering();

    /** Ends a link that never entered the list. */
    abstract void abandon();

    /** Ends the link and its queued calls, and returns whether it was connected. */
    abstract boolean cancel();

    /** Ends the link but lets its queued calls arrive, and returns whether it was connected. */
    abstract boolean detach();

    /** Whether an emit on {@code loop} would call the slot directly. */
    abstract boolean isDirectOn(LoopCore loop);

    public abstract boolean isConnected();

    /** The list that the link was made for. It may be null once the link has ended. */
    public abstract @Nullable ConnectionList list();

    /** The slot as the user gave it. It may be null once the link has ended. */
    public abstract @Nullable Object original();

    /** The receiver, which may be {@link ObjectNode#NONE}; null for a pulled link, and once the link is cancelled. */
    public abstract @Nullable ObjectNode receiver();

    /** The user's handle. */
    public abstract Connection connection();

    public LinkOptions options() {
        return LinkOptions.DIRECT;
    }

    public @Nullable Object key() {
        return null;
    }

    /** What {@link SlotIdentity} makes of the slot. */
    @Nullable
    Object identity() {
        Object slot = original();
        return slot == null ? null : SlotIdentity.of(slot);
    }

    /** Runs an end action, which adds no input to the effect that ends the link. Returns the failures so far. */
    static @Nullable Throwable runEndAction(@Nullable Throwable earlier, Runnable action) {
        return Failures.attempt(earlier, () -> StateContext.runUntracked(action));
    }

    /** Matches the links whose slot is the same as {@code slot}. */
    public static Predicate<Link> hasSlot(Object slot) {
        Object identity = SlotIdentity.of(slot);
        return link -> link.original() == slot || SlotIdentity.areSame(identity, link.identity());
    }

    /** Cancels each link that matches, even if one throws, and returns whether any was connected. */
    public static boolean cancelAll(List<? extends Link> links, Predicate<Link> filter) {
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
