package dev.signals.loop.internal;

import dev.signals.internal.Headroom;
import dev.signals.internal.Spinner;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A loop whose one consumer, such as a flow's collector, runs a task when it wants the next value. */
public final class PullLoop extends LoopCore {
    private static final AtomicReferenceFieldUpdater<PullLoop, Runnable> SLEEPER =
            AtomicReferenceFieldUpdater.newUpdater(PullLoop.class, Runnable.class, "sleeper");

    private final Supplier<String> name;
    private final Supplier<@Nullable Loop> host;
    private final int width;
    private final Spinner spinner = new Spinner();
    private final BooleanSupplier ready = this::isReady;
    private volatile @Nullable Runnable sleeper;

    /** The consumer's position at its last spin. */
    private long spunAt;

    public PullLoop(Supplier<String> name, LoopClock clock, Supplier<@Nullable Loop> host, int width) {
        super(clock);
        this.name = name;
        this.host = host;
        this.width = width;
    }

    /** Runs the next task; returns false if there is none. */
    public boolean runNext(ThreadState state) {
        Object task = queue.poll();
        if (task == null) {
            return false;
        }
        run(task, state);
        return true;
    }

    /** Spins briefly, if that has been paying off; returns whether a task or the end has come. */
    public boolean spin() {
        long taken = queue.headPosition() - spunAt;
        spunAt += taken;
        return spinner.spinUntil(ready, Spinner.pausesAfter(taken));
    }

    /** Has {@code wake} run once, when a task or the end comes. Returns false, and will not, if one is here. */
    public boolean sleep(Runnable wake) {
        sleeper = wake;
        return !(isReady() && SLEEPER.compareAndSet(this, wake, null));
    }

    private boolean isReady() {
        return queue.hasNext() || queue.isClosed();
    }

    public void close() {
        queue.close();
        wakeSleeper();
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        wakeSleeper();
        return null;
    }

    private void wakeSleeper() {
        Runnable wake = sleeper;
        if (wake != null) {
            Headroom.require();
            if (SLEEPER.compareAndSet(this, wake, null)) {
                wake.run();
            }
        }
    }

    @Override
    public @Nullable LoopCore host() {
        Loop loop = host.get();
        return loop == null ? null : Loops.core(loop);
    }

    /** A host that has closed ends its consumers, and so their connections; one that has only stopped does not. */
    @Override
    public @Nullable DeliveryException checkRunning() {
        LoopCore under = host();
        DeliveryException stopped = under == null ? null : under.checkRunning();
        return under == null || under.isClosed() ? null : stopped;
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    String howToRaiseLimit() {
        return "set another limit with bounded(n, FAIL)";
    }

    @Override
    public String toString() {
        return name.get();
    }
}
