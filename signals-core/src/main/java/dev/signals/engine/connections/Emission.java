package dev.signals.engine.connections;

import dev.signals.Slot;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Headroom;
import dev.signals.internal.Platform;
import dev.signals.internal.StateContext;
import dev.signals.loop.waiting.Wait;
import org.jspecify.annotations.Nullable;

/**
 * The one walk over a signal's links. {@code emit}, {@code emitAsync} and {@code emitSuspending} all use it, and differ
 * only in how they pass the time at a {@link Wait}.
 *
 * <p>The walk allocates nothing until a slot fails or makes it wait. Only then is a {@link PausedEmission} made.
 */
public final class Emission {
    static {
        // After an overflow there will be no stack left to load these on.
        Platform.initialise(SignalCycleError.class);
        Platform.initialise(Headroom.class);
    }

    /** Counts the emits of one property's states through one signal, which are never concurrent. */
    public static final class Revision {
        /** For a view, the revision of its source, and the next in its {@link ForwardingSlot}'s list. */
        final @Nullable Revision source;

        final @Nullable Revision next;

        long count;

        /** Creates a revision; a property's own has no source. */
        public Revision(@Nullable Revision source, @Nullable Revision next) {
            this.source = source;
            this.next = next;
        }
    }

    private Emission() {}

    /** Emits, and blocks at each wait. The snapshot is null for a signal that has never had a connection. */
    public static void emit(@Nullable LinkSnapshot snapshot, @Nullable ObjectNode owner, @Nullable Object value) {
        if (snapshot != null && (owner == null || !owner.signalsBlocked())) {
            StateContext caller = StateContext.peek();
            PausedEmission unfinished = caller == null || caller.mode == 0
                    ? walk(snapshot, 0, value, null)
                    : walkUntracked(caller, snapshot, value, true);
            if (unfinished != null) {
                unfinished.block();
            }
        }
    }

    /** Emits as far as the first wait. Returns null if that was all and nothing failed. */
    public static @Nullable Operation start(
            @Nullable LinkSnapshot snapshot, @Nullable ObjectNode owner, @Nullable Object value) {
        if (snapshot == null || (owner != null && owner.signalsBlocked())) {
            return null;
        }
        StateContext caller = StateContext.peek();
        return caller == null ? walk(snapshot, 0, value, null) : walkUntracked(caller, snapshot, value, false);
    }

    /** What a slot reads is no input of the function that emits. What a responder reads is, since it makes the answer. */
    private static @Nullable PausedEmission walkUntracked(
            StateContext caller, LinkSnapshot snapshot, @Nullable Object value, boolean block) {
        int mode = caller.mode;
        caller.mode = snapshot.list.isQuery ? mode & StateContext.TRACKING : 0;
        try {
            PausedEmission unfinished = walk(snapshot, 0, value, null);
            if (unfinished == null || !block) {
                return unfinished;
            }
            unfinished.block();
            return null;
        } finally {
            caller.mode = mode;
        }
    }

    /** Gives a value to the one link of a private signal, if it still has it, and queues the call if {@code queue} is set. */
    public static void deliver(LinkSnapshot snapshot, @Nullable Object value, boolean queue) {
        if (snapshot.only != null) {
            snapshot.only.deliver(value, queue);
        }
    }

    /**
     * Emits a new state, and blocks at each wait. It skips the remaining links once a slot has emitted a newer one. The caller
     * checks whether the owner blocks its signals.
     */
    public static void emitChange(LinkSnapshot snapshot, @Nullable Object value, Revision revision) {
        long own = ++revision.count;
        PausedEmission paused = null;
        for (int i = 0; i < snapshot.size && revision.count == own; i++) {
            // Giving the last position makes the paused emission wait for this link alone, and not walk on.
            Link link = snapshot.only != null ? snapshot.only : snapshot.at(i);
            paused = visit(snapshot, link, snapshot.size - 1, value, revision, paused);
            if (paused != null) {
                paused.awaitAll();
            }
        }
        if (paused != null) {
            paused.block();
        }
    }

    /** Visits the links from {@code from} on, until one pauses the emit. */
    static @Nullable PausedEmission walk(
            LinkSnapshot snapshot, int from, @Nullable Object value, @Nullable PausedEmission sofar) {
        Link only = snapshot.only;
        if (only != null) {
            return visit(snapshot, only, 0, value, null, sofar);
        }
        Link[] unranked = snapshot.ranked == null ? snapshot.links : null;
        PausedEmission emission = sofar;
        for (int i = from, end = snapshot.size; i < end; i++) {
            emission = visit(snapshot, unranked != null ? unranked[i] : snapshot.at(i), i, value, null, emission);
            if (emission != null && emission.mustStop()) {
                break;
            }
        }
        return emission;
    }

    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private static @Nullable PausedEmission visit(
            LinkSnapshot snapshot,
            Link link,
            int position,
            @Nullable Object value,
            @Nullable Revision revision,
            @Nullable PausedEmission sofar) {
        try {
            Slot<@Nullable Object> slot = link.direct;
            if (slot != null) {
                slot.accept(value);
                return sofar;
            }
            Object pause = revision == null
                    ? link.deliver(value, sofar != null && sofar.away)
                    : deliverState(link, value, revision);
            if (pause == null) {
                return sofar;
            }
            PausedEmission emission = sofar != null ? sofar : new PausedEmission(snapshot, value);
            emission.pauseFor(pause, position + 1);
            return emission;
        } catch (StackOverflowError overflow) {
            throw passing(overflow, snapshot, link);
        } catch (Throwable failure) {
            PausedEmission emission = sofar != null ? sofar : new PausedEmission(snapshot, value);
            emission.fail(failure);
            return emission;
        }
    }

    private static @Nullable Object deliverState(Link link, @Nullable Object value, Revision revision) {
        ForwardingSlot forwarding = link.forwarding();
        if (forwarding == null || !forwarding.feedsView) {
            return link.deliverState(value, revision);
        }
        forwarding.forwardState(value, revision);
        return null;
    }

    /** Each emit that an overflow unwinds has more room, so one of them can call the state listeners that it cut off. */
    private static StackOverflowError passing(StackOverflowError overflow, LinkSnapshot snapshot, Link link) {
        StackOverflowError named = SignalCycleError.passing(overflow, snapshot.list, link);
        StateContext context = StateContext.peek();
        if (context != null) {
            context.recoverFrom(named);
        }
        return named;
    }
}
