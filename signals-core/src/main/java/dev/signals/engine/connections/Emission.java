package dev.signals.engine.connections;

import dev.signals.Slot;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Headroom;
import dev.signals.internal.Platform;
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

    /** A value that changes, such as a property. */
    public interface Revised {
        /** A number that differs after each change. */
        long revision();
    }

    private Emission() {}

    /** Emits, and blocks at each wait. The snapshot is null for a signal that has never had a connection. */
    public static void emit(@Nullable LinkSnapshot snapshot, @Nullable ObjectNode owner, @Nullable Object value) {
        Operation unfinished = start(snapshot, owner, value);
        if (unfinished != null) {
            unfinished.block();
        }
    }

    /** Emits as far as the first wait. Returns null if that was all and nothing failed. */
    public static @Nullable Operation start(
            @Nullable LinkSnapshot snapshot, @Nullable ObjectNode owner, @Nullable Object value) {
        return snapshot == null || (owner != null && owner.signalsBlocked()) ? null : walk(snapshot, 0, value, null);
    }

    /**
     * Emits a new state of {@code source}, and blocks at each wait. It skips the remaining links once the source has
     * changed again, since the newer state is emitted too. The caller checks whether the owner blocks its signals.
     */
    public static void emitChange(LinkSnapshot snapshot, @Nullable Object value, Revised source, long revision) {
        Link only = snapshot.only;
        PausedEmission paused = only == null ? null : visit(snapshot, only, 0, value, null);
        for (int i = 0; only == null && i < snapshot.size && source.revision() == revision; i++) {
            // Giving the last position makes the paused emission wait for this link alone, and not walk on.
            paused = visit(snapshot, snapshot.at(i), snapshot.size - 1, value, paused);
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
            return visit(snapshot, only, 0, value, sofar);
        }
        Link[] unranked = snapshot.ranked == null ? snapshot.links : null;
        PausedEmission emission = sofar;
        for (int i = from, end = snapshot.size; i < end; i++) {
            emission = visit(snapshot, unranked != null ? unranked[i] : snapshot.at(i), i, value, emission);
            if (emission != null && emission.mustStop()) {
                break;
            }
        }
        return emission;
    }

    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private static @Nullable PausedEmission visit(
            LinkSnapshot snapshot, Link link, int position, @Nullable Object value, @Nullable PausedEmission sofar) {
        try {
            Slot<@Nullable Object> slot = link.direct;
            if (slot != null) {
                slot.accept(value);
                return sofar;
            }
            Object pause = link.deliver(value, sofar != null && sofar.away);
            if (pause == null) {
                return sofar;
            }
            PausedEmission emission = sofar != null ? sofar : new PausedEmission(snapshot, value);
            emission.pauseFor(pause, position + 1);
            return emission;
        } catch (StackOverflowError overflow) {
            throw SignalCycleError.passing(overflow, snapshot.list, link);
        } catch (Throwable failure) {
            PausedEmission emission = sofar != null ? sofar : new PausedEmission(snapshot, value);
            emission.fail(failure);
            return emission;
        }
    }
}
