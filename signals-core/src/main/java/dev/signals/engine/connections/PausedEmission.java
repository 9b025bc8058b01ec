package dev.signals.engine.connections;

import dev.signals.engine.objects.CallContext;
import dev.signals.internal.Failures;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import org.jspecify.annotations.Nullable;

/** An emit that has met a wait or a failure: its place in the walk, and what has failed so far. */
final class PausedEmission extends Operation {
    private final LinkSnapshot snapshot;
    private final @Nullable Object value;

    /** A wait's failure may be made on any thread, so its own stack trace need not show the emitter. */
    private final @Nullable Throwable emittedAt = CallContext.traceIfDebugging("Emitted here");

    /** The position of the next link to visit. */
    private int next;

    /** What the walk is paused for: a {@link Wait}, or the emission of a signal that this one forwards to. */
    private volatile @Nullable Object pause;

    private volatile boolean cancelled;

    /** Guarded by this, since a cancel takes it to report it. */
    private @Nullable Throwable failure;

    PausedEmission(LinkSnapshot snapshot, @Nullable Object value) {
        this.snapshot = snapshot;
        this.value = value;
        this.next = snapshot.size;
    }

    void pauseFor(Object waitOrEmission, int nextPosition) {
        next = nextPosition;
        pause = waitOrEmission;
    }

    boolean mustStop() {
        return pause != null || cancelled;
    }

    /** Keeps a failure for the end. An {@code Error} ends the emit, and is thrown at once. */
    void fail(Throwable thrown) {
        synchronized (this) {
            failure = Failures.add(failure, thrown);
        }
        if (thrown instanceof Error) {
            pause = null;
            next = Integer.MAX_VALUE;
            Failures.rethrow(takeFailure());
        }
    }

    private synchronized @Nullable Throwable takeFailure() {
        Throwable taken = failure;
        failure = null;
        return taken;
    }

    @Override
    @Nullable
    Wait resume() {
        for (Object paused = pause; paused != null && !cancelled; paused = pause) {
            Wait wait = paused instanceof PausedEmission nested ? nested.resumeWithin(this) : (Wait) paused;
            if (wait != null && (paused instanceof PausedEmission || !wait.isDone())) {
                return wait;
            }
            pause = null;
            Throwable thrown = wait != null ? wait.failure() : ((PausedEmission) paused).takeFailure();
            if (thrown != null) {
                if (emittedAt != null) {
                    Failures.annotate(thrown, emittedAt);
                }
                fail(thrown);
            }
            if (next < snapshot.size && !cancelled) {
                int from = next;
                next = snapshot.size;
                Emission.walk(snapshot, from, value, this);
            }
        }
        return null;
    }

    private @Nullable Wait resumeWithin(PausedEmission outer) {
        away = outer.away;
        return resume();
    }

    @Override
    @Nullable
    Wait currentWait() {
        Object paused = pause;
        return paused instanceof PausedEmission nested ? nested.currentWait() : (Wait) paused;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    public @Nullable Void result() {
        if (failure != null) {
            Failures.rethrow(takeFailure());
        }
        return null;
    }

    @Override
    public void cancel() {
        cancelled = true;
        Object paused = pause;
        Wait wait = currentWait();
        if (paused instanceof PausedEmission nested) {
            nested.cancel();
        }
        Throwable orphan = takeFailure();
        if (paused instanceof Wait own) {
            pause = null;
            Throwable late = withdraw(own);
            orphan = late == null ? orphan : Failures.add(orphan, late);
        }
        if (orphan != null && wait != null) {
            wait.report(orphan);
        } else if (orphan != null) {
            Failures.reportUncaught(orphan, "a cancelled emit");
        }
    }

    @Override
    boolean hasDirectSlotsFor(LoopCore loop) {
        if (pause instanceof PausedEmission nested && nested.hasDirectSlotsFor(loop)) {
            return true;
        }
        for (int i = next; i < snapshot.size; i++) {
            if (snapshot.at(i).isDirectOn(loop)) {
                return true;
            }
        }
        return false;
    }
}
