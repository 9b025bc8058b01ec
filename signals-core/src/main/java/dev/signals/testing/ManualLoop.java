package dev.signals.testing;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.ErrorHandler;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.SteppedLoop;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A loop for tests, which runs nothing until it is stepped and whose time moves only in {@link #advance}. It has no
 * thread and needs no closing.
 *
 * <pre>{@code
 * ManualLoop loop = new ManualLoop();
 * typed.connect(new SignalObject(loop), ConnectOptions.of(QUEUED).debounced(Duration.ofMillis(300)), searches::add);
 * typed.emit("cat");
 * loop.advance(Duration.ofMillis(300)); // Now searches holds "cat".
 * }</pre>
 *
 * <p>It is current only while it runs a task, or inside {@link #runInside}. So the test stands for another thread: what
 * it emits to a receiver on this loop is queued, and two such loops can stand for two threads.
 *
 * <p>Any thread may post. Steps run on the calling thread and wait for nothing but their tasks. They may nest inside a
 * task, and throw {@link IllegalStateException} while another thread is in one. The thread that stepped it last, at
 * first its creator, is taken to be the one that will step it next, so a blocking call from that thread throws {@code
 * DeadlockException} rather than hang.
 *
 * <p>What a task or a queued slot throws ends the step and is thrown by it, unless {@link #setErrorHandler} says
 * otherwise. Later tasks stay for the next step.
 */
public final class ManualLoop implements Loop {
    /** How much new work one step takes on before it concludes that there is no end to it. */
    private static final int RUNAWAY = 1_000_000;

    private final String name;
    private final VirtualClock clock = new VirtualClock();
    private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    private final AtomicReference<@Nullable Thread> stepper = new AtomicReference<>();
    private final SteppedLoop core;

    /** Waiting spies, to be told of each post. */
    final List<Runnable> watchers = new CopyOnWriteArrayList<>();

    /** How many tasks the stepper is inside. */
    private int depth;

    /** Creates one named "manual", at time zero. */
    public ManualLoop() {
        this("manual");
    }

    /** Creates one with a name for messages, at time zero. */
    public ManualLoop(String name) {
        this.name = Checks.notNull(name, "name");
        List<Runnable> toTell = watchers; // The core must not refer to this loop, which could then never be collected.
        core = SteppedLoop.behind(this, name, () -> toTell.forEach(Runnable::run));
        setErrorHandler(null);
    }

    /** Runs the next task, and returns whether there was one. A cancelled call counts as a task. */
    public boolean runOne() {
        return step(() -> runNext() ? 1 : 0) > 0;
    }

    /** Runs the tasks that are pending now, but not those that they post, and returns how many. */
    public int runPending() {
        return step(() -> {
            long end = core.queue.tailPosition();
            int count = 0;
            while (run(core.queue.pollBefore(end))) {
                count++;
            }
            return count;
        });
    }

    /**
     * Runs tasks until none is pending, and returns how many. Time stands still.
     *
     * @throws IllegalStateException if a million more tasks than were pending do not empty the loop
     */
    public int runUntilIdle() {
        return step(this::drain);
    }

    /**
     * Moves time on by {@code duration}. It runs until idle first and after each alarm, so a task sees the time of its
     * alarm, and alarms that it sets ring too if they fall due. An alarm due at the very end rings. If a task throws,
     * time stays where that happened.
     *
     * @return how many tasks ran
     * @throws IllegalStateException as {@link #runUntilIdle} does, or if a million alarms ring while time stands still
     */
    public int advance(Duration duration) {
        Checks.notNegative(duration, "duration");
        return step(() -> {
            Duration end = clock.fromNow(duration);
            int count = drain();
            int ringsAtThisTime = 0;
            while (true) {
                Duration before = clock.now();
                Runnable alarm = clock.moveTowards(end);
                if (alarm == null) {
                    return count;
                }
                alarm.run();
                count += drain();
                ringsAtThisTime = clock.now().equals(before) ? ringsAtThisTime + 1 : 0;
                if (ringsAtThisTime > RUNAWAY) {
                    throw new IllegalStateException("The time of " + this + " cannot move: alarms with no delay keep"
                            + " setting new ones. Give them a delay");
                }
            }
        });
    }

    /**
     * Runs {@code action} now with this loop current, ahead of the pending tasks, and throws what it throws. Use it for
     * what must happen on the loop, such as {@code moveTo}, or making objects that live on the current loop.
     */
    public void runInside(Runnable action) {
        Checks.notNull(action, "action");
        Runnable guarded = () -> {
            try {
                action.run();
            } catch (Throwable failure) {
                failures.add(failure);
            }
        };
        step(() -> run(guarded, core::runHere) ? 1 : 0);
    }

    /** How far time has moved. Any thread may ask. */
    public Duration elapsed() {
        return clock.now();
    }

    /**
     * The virtual clock, which other loops may be given too. {@link #advance} rings their alarms, but does not wait for
     * those loops to run what the alarms post.
     */
    @Override
    public LoopClock clock() {
        return clock;
    }

    @Override
    public void execute(Runnable task) {
        core.execute(task);
    }

    @Override
    public boolean isCurrent() {
        return stepper.get() == Thread.currentThread() && depth > 0;
    }

    /** Sets who is told of failures. With null, the default, the present step throws them, or else the next. */
    @Override
    public void setErrorHandler(@Nullable ErrorHandler handler) {
        Queue<Throwable> kept = failures; // The core must not hold this loop, which could then never be collected.
        core.setErrorHandler(handler != null ? handler : (error, source) -> kept.add(error));
    }

    @Override
    public String toString() {
        return "loop '" + name + "'";
    }

    boolean isSteppedElsewhere() {
        Thread thread = stepper.get();
        return thread != null && thread != Thread.currentThread();
    }

    @Nullable
    Duration untilNextAlarm() {
        return clock.untilNextAlarm();
    }

    private int step(IntSupplier work) {
        Thread caller = Thread.currentThread();
        boolean outermost = stepper.compareAndSet(null, caller);
        if (!outermost && stepper.get() != caller) {
            throw new IllegalStateException("Thread '" + caller.getName() + "' cannot step " + this
                    + " while another thread does. Step it from one thread at a time");
        }
        core.stepper = caller;
        try {
            throwFailures();
            return work.getAsInt();
        } finally {
            if (outermost) {
                stepper.set(null);
            }
        }
    }

    private int drain() {
        long limit = (long) pendingCount() + RUNAWAY;
        int count = 0;
        while (runNext()) {
            if (++count > limit) {
                throw new IllegalStateException(this + " is still busy after " + limit + " tasks: a task keeps posting"
                        + " another, as a timer with no interval does. Step it with runOne or runPending");
            }
        }
        return count;
    }

    private boolean runNext() {
        return run(core.queue.poll());
    }

    private boolean run(@Nullable Object task) {
        return run(task, core::runQueued);
    }

    private boolean run(@Nullable Object task, Consumer<Object> runner) {
        if (task != null) {
            depth++;
            try {
                runner.accept(task);
            } finally {
                depth--;
            }
        }
        throwFailures();
        return task != null;
    }

    private void throwFailures() {
        Throwable all = null;
        for (Throwable failure = failures.poll(); failure != null; failure = failures.poll()) {
            all = Failures.add(all, failure);
        }
        Failures.rethrow(all);
    }
}
