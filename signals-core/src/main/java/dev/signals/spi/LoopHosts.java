package dev.signals.spi;

import dev.signals.loop.ErrorHandler;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.Lane;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.ToolkitLoop;
import dev.signals.loop.waiting.Activity;
import dev.signals.loop.waiting.TimeoutClocks;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes loops over executors and toolkits about which an adapter knows more than {@link Loop}'s factories can assume. */
public final class LoopHosts {
    private LoopHosts() {}

    /**
     * Like {@link Loop#serial}, for an executor whose {@code execute} never blocks. The lane gives its thread back after a
     * fixed number of calls, by calling {@code execute} from that thread, so it is deterministic under a test scheduler.
     */
    public static Loop lane(Executor executor, LoopClock clock) {
        return Lane.over(null, executor, true, clock);
    }

    /** Like {@link #lane(Executor, LoopClock)}, with a name for messages and diagnostics. */
    public static Loop lane(String name, Executor executor, LoopClock clock) {
        return Lane.over(name, executor, true, clock);
    }

    /**
     * Like {@link Loop#of}, with a clock.
     *
     * @param preferred whether it takes precedence, as {@link Loop#current}, over the loops made earlier for its thread
     */
    public static Loop toolkit(
            String name, Executor post, BooleanSupplier isLoopThread, LoopClock clock, boolean preferred) {
        return ToolkitLoop.create(name, post, isLoopThread, clock, preferred);
    }

    /**
     * Like {@link Loop#of}, for a toolkit on which a {@code LocalLoop} can run.
     *
     * @param runNested runs the toolkit's events on its thread until told to stop. Before the first event, it passes the
     *     action that tells it so to its argument.
     */
    public static Loop nestingToolkit(
            String name, Executor post, BooleanSupplier isLoopThread, Consumer<Consumer<Runnable>> runNested) {
        ToolkitLoop loop = ToolkitLoop.create(name, post, isLoopThread, LoopClock.system(), true);
        loop.allowNesting(runNested::accept);
        return loop;
    }

    /** Sets what takes the place of the uncaught-exception handler if neither the loop nor a host has an error handler. */
    public static void setLastResort(Loop loop, ErrorHandler handler) {
        Loops.core(loop).setLastResort(handler);
    }

    /** Gives a failure to the error handler of the loop or else of a host. Returns false if none has one. */
    public static boolean reportToHandler(Loop loop, Throwable failure, Object source) {
        return Loops.core(loop).reportToHandler(failure, source);
    }

    /** A sentence that says what keeps the loop busy and for how long; null if it is idle. */
    public static @Nullable String activity(Loop loop) {
        Activity activity = Activity.holdingUp(Loops.core(loop));
        return activity == null ? null : activity.toString();
    }

    /** Declares that a clock rings on its own loop. Timeouts then use real time, so that a stuck loop cannot stop them. */
    public static void markRingsOnLoop(LoopClock clock) {
        TimeoutClocks.exclude(clock);
    }
}
