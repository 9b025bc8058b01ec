package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.internal.Headroom;
import dev.signals.internal.OverflowWatch;
import dev.signals.internal.Platform;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.Pending;
import dev.signals.spi.Turn;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one walk over a signal's connections. {@code emit}, {@code emitAsync} and {@code emitSuspending} all drive it, and
 * differ only in how they pass the time at a {@link Wait}.
 *
 * <p>The walk allocates nothing until a slot fails or makes it pause. Only then does an object of this class come to
 * hold its place. One thread drives it at a time, and any may cancel it.
 */
final class Emission implements Pending<@Nullable Object> {
    static {
        // There will be no stack left to load these on.
        Platform.initialise(SignalCycleError.class);
        Platform.initialise(OverflowWatch.class);
        Platform.initialise(Headroom.class);
    }

    /** An emission that has nothing left to do. */
    static final Emission DONE = new Emission(null, null);

    private final ConnectionList.@Nullable Snapshot snapshot;
    private final @Nullable Object value;
    private int next;
    private boolean away;
    private Iterator<Wait> laterWaits = Collections.emptyIterator();

    /** What the walk is paused for: a {@link Wait}, or the emission of a signal that this one forwards to. */
    private volatile @Nullable Object pause;

    private volatile boolean cancelled;

    /** Guarded by this, since a cancel takes it to report it. */
    private @Nullable Throwable failure;

    private Emission(ConnectionList.@Nullable Snapshot snapshot, @Nullable Object value) {
        this.snapshot = snapshot;
        this.value = value;
        this.next = snapshot == null ? 0 : snapshot.size;
    }

    /** An emission with nothing to do but wait, if {@code wait} is not null. */
    static Emission of(@Nullable Wait wait) {
        Emission emission = new Emission(null, null);
        emission.pause = wait;
        return emission;
    }

    /** An emission that waits for each in turn. */
    static Emission ofAll(List<Wait> waits) {
        Emission emission = of(null);
        emission.laterWaits = waits.iterator();
        emission.pause = waits.isEmpty() ? null : emission.laterWaits.next();
        return emission;
    }

    static void emit(Connectable<?> signal, @Nullable Object value) {
        Emission unfinished = start(signal, value);
        if (unfinished != null) {
            unfinished.block();
        }
    }

    /** Walks as far as it can; returns null if that was all and nothing failed. */
    static @Nullable Emission start(Connectable<?> signal, @Nullable Object value) {
        ConnectionList.Snapshot snapshot = signal.snapshot;
        SignalObject owner = signal.owner;
        return snapshot == null || (owner != null && owner.signalsBlocked()) ? null : walk(snapshot, 0, value, null);
    }

    static @Nullable Emission walk(
            ConnectionList.Snapshot snapshot, int from, @Nullable Object value, @Nullable Emission sofar) {
        Link only = snapshot.only;
        if (only != null) {
            return visit(snapshot, only, 0, value, sofar);
        }
        Link[] links = snapshot.links;
        Emission emission = sofar;
        for (int i = from, end = snapshot.size; i < end; i++) {
            emission = visit(snapshot, links[i], i, value, emission);
            if (emission != null && (emission.pause != null || emission.cancelled)) {
                break;
            }
        }
        return emission;
    }

    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private static @Nullable Emission visit(
            ConnectionList.Snapshot snapshot, Link link, int index, @Nullable Object value, @Nullable Emission sofar) {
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
            Emission emission = sofar != null ? sofar : new Emission(snapshot, value);
            emission.next = index + 1;
            emission.pause = pause;
            return emission;
        } catch (StackOverflowError overflow) {
            throw SignalCycleError.passing(overflow, snapshot.list.signal, link);
        } catch (Throwable failure) {
            Emission emission = sofar != null ? sofar : new Emission(snapshot, value);
            emission.fail(failure);
            return emission;
        }
    }

    private void fail(Throwable thrown) {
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

    /** Walks on past the pauses that are over; returns the wait that is not, or null at the end. */
    private @Nullable Wait resume() {
        for (Object paused = pause; paused != null && !cancelled; paused = pause) {
            Wait wait = paused instanceof Emission nested ? nested.resumeWithin(this) : (Wait) paused;
            if (wait != null && (paused instanceof Emission || !wait.isDone())) {
                return wait;
            }
            pause = laterWaits.hasNext() ? laterWaits.next() : null;
            Throwable thrown = wait != null ? wait.failure() : ((Emission) paused).takeFailure();
            if (thrown != null) {
                fail(thrown);
            }
            if (snapshot != null && next < snapshot.size && !cancelled) {
                int from = next;
                next = snapshot.size;
                walk(snapshot, from, value, this);
            }
        }
        return null;
    }

    private @Nullable Wait resumeWithin(Emission outer) {
        away = outer.away;
        return resume();
    }

    /** The wait that the walk is paused at. */
    private @Nullable Wait currentWait() {
        Object paused = pause;
        return paused instanceof Emission nested ? nested.currentWait() : (Wait) paused;
    }

    /** Drives the walk to its end on this thread, and throws what failed. */
    void block() {
        for (Wait wait = resume(); wait != null; wait = resume()) {
            wait.await();
        }
        result();
    }

    @Override
    public boolean advance() {
        return advance(true);
    }

    private boolean advance(boolean spin) {
        for (Wait wait = resume(); wait != null; wait = resume()) {
            if (!wait.launch(spin)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean whenReady(Runnable callback, @Nullable Turn<?> within) {
        Wait wait = currentWait();
        return wait != null && wait.whenDone(callback, (WaitTarget) within);
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    public @Nullable Object result() {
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
        if (paused instanceof Emission nested) {
            nested.cancel();
        }
        Throwable orphan = takeFailure();
        if (paused instanceof Wait own) {
            pause = null;
            if (!own.abort(new CancellationException())
                    && own.failure() != null
                    && !(own.failure() instanceof CancellationException)) {
                orphan = Failures.add(orphan, Objects.requireNonNull(own.failure()));
            }
        }
        if (orphan != null && wait != null) {
            wait.report(orphan);
        } else if (orphan != null) {
            Failures.reportUncaught(orphan, "a cancelled emit");
        }
    }

    @Override
    public CompletableFuture<@Nullable Object> toFuture() {
        return toFuture(() -> null);
    }

    <R> CompletableFuture<R> toFuture(Supplier<R> result) {
        return new FutureDriver<>(this, result).start();
    }

    /** Drives the walk for a future; {@code elsewhere} says that this is not the emitter's thread or loop. */
    boolean advanceWithoutSpinning(boolean elsewhere) {
        away = elsewhere;
        return advance(false);
    }

    /** Whether a slot yet to come would run directly if the walk went on in {@code loop}. */
    boolean hasDirectSlotsFor(LoopCore loop) {
        if (pause instanceof Emission nested && nested.hasDirectSlotsFor(loop)) {
            return true;
        }
        for (int i = next; snapshot != null && i < snapshot.size; i++) {
            if (snapshot.links[i].isDirectOn(loop)) {
                return true;
            }
        }
        return false;
    }
}
