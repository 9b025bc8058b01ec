package dev.signals.engine.objects;

import dev.signals.loop.Loop;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tie between one object and one loop, which lasts until the object moves. Each queued call is addressed to an
 * affinity, so a move redirects them all by giving the affinity a successor.
 */
public final class ObjectAffinity {
    /** The loop as users know it. Holding it keeps a loop that a user implemented alive as long as its objects. */
    public final Loop loop;

    public final LoopCore core;

    /** Held by the move that made this affinity until it has carried the queued calls over; null if no move made it. */
    private final @Nullable Object moveLock;

    /** The affinity that the object has moved to. Set once. */
    volatile @Nullable ObjectAffinity successor;

    ObjectAffinity(Loop loop, LoopCore core, @Nullable Object moveLock) {
        this.loop = loop;
        this.core = core;
        this.moveLock = moveLock;
    }

    /** An affinity for calls that belong to a loop and to no object, and so never move. */
    public static ObjectAffinity fixedTo(Loop loop) {
        return new ObjectAffinity(loop, Loops.core(loop), null);
    }

    Object moveLock() {
        return Objects.requireNonNull(moveLock);
    }

    boolean hasMoved() {
        return successor != null;
    }
}
