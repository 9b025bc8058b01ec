package dev.signals;

import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.CallNames;
import dev.signals.engine.objects.CallTimer;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.internal.Checks;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.RunningTask;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A timer that emits {@link #timeout} on its own loop, by that loop's clock. It follows a move, and ends when it, its
 * parent or its loop closes. Any thread may start and stop it, and neither waits. Ticks that fall due while the loop is busy, even
 * with this timer's own slot, become one.
 *
 * <pre>{@code
 * SignalTimer autosave = new SignalTimer(editor);
 * autosave.timeout().connect(editor::save);
 * autosave.start(Duration.ofMinutes(1));
 * }</pre>
 */
public final class SignalTimer extends SignalObject {
    private final MutableSignal0 timeout = new MutableSignal0(this, "timeout");
    private final AtomicReference<@Nullable Run> run = new AtomicReference<>();
    private volatile Duration lastInterval = Duration.ZERO;

    /** The action of a {@link #singleShot}, by whose class reports know it. */
    private @Nullable Class<?> onlySlot;

    {
        node.dependents().setListener(new ObjectNode.Listener() {
            @Override
            public void moved() {
                followLoop();
            }

            @Override
            public void closed() {
                stop();
            }
        });
    }

    /** Creates a stopped timer on {@link Loop#current()}. */
    public SignalTimer() {}

    /** Creates a stopped timer on {@code loop}. */
    public SignalTimer(Loop loop) {
        super(loop);
    }

    /** Creates a stopped timer that moves and closes with {@code parent}. */
    public SignalTimer(SignalObject parent) {
        super(parent);
    }

    /**
     * Runs {@code action} once on the receiver's loop after {@code delay}, unless the receiver closes first.
     *
     * @return the timer, a child of the receiver until it has fired; close it to cancel
     * @throws DeliveryException if the receiver has no loop
     */
    public static SignalTimer singleShot(Duration delay, SignalObject receiver, Runnable action) {
        Checks.notNegative(delay, "delay");
        Checks.notNull(action, "action");
        nodeOf(receiver, "receiver").affinityFor("a timer's call");
        SignalTimer timer;
        try {
            timer = new SignalTimer(receiver);
        } catch (IllegalStateException receiverClosed) {
            timer = new SignalTimer();
            timer.close();
            return timer;
        }
        timer.timeout.connect(timer.closingThen(action));
        timer.onlySlot = action.getClass();
        timer.startOnce(delay);
        return timer;
    }

    private Slot0 closingThen(Runnable action) {
        return () -> {
            close();
            action.run();
        };
    }

    /** Emitted at each tick. */
    public Signal0 timeout() {
        return timeout;
    }

    /**
     * Starts or restarts ticking every {@code interval}. With zero, the first tick is queued now, in order with other
     * calls, and each tick queues the next. A closed timer stays stopped.
     *
     * @throws DeliveryException if the timer has no loop
     */
    public void start(Duration interval) {
        begin(Checks.notNegative(interval, "interval"), true);
    }

    /** Like {@link #start}, but stops just before its one tick. */
    public void startOnce(Duration delay) {
        begin(Checks.notNegative(delay, "delay"), false);
    }

    /** Stops the timer, and cancels a tick that is queued. */
    public void stop() {
        replace(null);
    }

    /** Whether a tick is to come. */
    public boolean isActive() {
        return run.get() != null;
    }

    /**
     * The interval or delay of the latest start, also after a stop or a close; zero before the first start. Any thread may
     * ask, and it does not wait.
     */
    public Duration interval() {
        return lastInterval;
    }

    /**
     * The time until the next tick. It is zero if a tick is already due, and also if the timer is stopped or closed, which
     * {@link #isActive} tells apart. Any thread may ask, and it does not wait.
     *
     * <p>It is in the virtual time of a {@code ManualLoop} or a test dispatcher. A {@link LoopClock} of your own cannot
     * tell its time, and is taken to run at the speed of real time.
     */
    public Duration remainingTime() {
        Run present = run.get();
        return present == null ? Duration.ZERO : present.remainingTime();
    }

    private void begin(Duration interval, boolean repeats) {
        LoopClock clock = node.affinityFor("a timer's tick").core.clock();
        Run fresh = new Run(interval, repeats, clock, repeats ? null : CallContext.wrap(null));
        lastInterval = interval;
        replace(fresh);
        fresh.arm();
        followLoop();
    }

    private void replace(@Nullable Run next) {
        Run old = run.getAndSet(next);
        if (old != null) {
            old.cancel();
        }
    }

    /** Catches up with a move, or with a change in the loop, that may have raced with the caller. */
    private void followLoop() {
        Run old = run.get();
        LoopClock clock = node.affinityFor("a timer's tick").core.clock();
        if (old != null && old.clock != clock && old.tick.get() == Tick.NONE) {
            Run fresh = new Run(old.interval, old.repeats, clock, old.context);
            if (run.compareAndSet(old, fresh)) {
                old.cancel();
                fresh.arm();
            }
        }
        Run present = run.get();
        if (present != null) {
            present.loopChanged();
        }
    }

    /** Where a run's tick is. At most one is queued or running, so a slot that runs a nested loop is not entered again. */
    private enum Tick {
        NONE,
        QUEUED,
        RUNNING,
        RUNNING_AND_DUE_AGAIN
    }

    /** One start of the timer. */
    private final class Run extends TimerAlarm implements CallTimer.Subject {
        final AtomicReference<Tick> tick = new AtomicReference<>(Tick.NONE);

        /** The starter's context, for a single tick. A repeating timer belongs to no one request. */
        final @Nullable Object context;

        Run(Duration interval, boolean repeats, LoopClock clock, @Nullable Object context) {
            super(node, interval, repeats, clock);
            this.context = context;
        }

        Duration remainingTime() {
            Tick state = tick.get();
            return state == Tick.QUEUED || state == Tick.RUNNING_AND_DUE_AGAIN ? Duration.ZERO : timeUntilDue();
        }

        void arm() {
            if (interval.isZero()) {
                fallDue();
            } else {
                set();
            }
            if (isClosed()) {
                end();
            }
        }

        /** Returns false if the timer had been stopped or started anew. */
        private boolean end() {
            boolean present = run.compareAndSet(this, null);
            cancel();
            return present;
        }

        @Override
        void fallDue() {
            if (run.get() == this && tick.getAndUpdate(Run::afterRequest) == Tick.NONE) {
                QueuedCall.post(
                        node.affinityFor("a timer's tick"),
                        new PostedTask(this::runTick, node, this::rejected).reportedAs(this),
                        context,
                        false);
            }
        }

        @Override
        boolean isTickQueued() {
            return tick.get() == Tick.QUEUED;
        }

        private static Tick afterRequest(Tick before) {
            return before == Tick.NONE || before == Tick.QUEUED ? Tick.QUEUED : Tick.RUNNING_AND_DUE_AGAIN;
        }

        private void runTick() {
            if (!(repeats ? run.get() == this : end())) {
                return;
            }
            tick.set(Tick.RUNNING);
            try {
                tickLeftQueue();
                timeout.emit();
            } finally {
                if (tick.getAndSet(Tick.NONE) == Tick.RUNNING_AND_DUE_AGAIN || interval.isZero()) {
                    fallDue();
                }
                followLoop();
            }
        }

        /** A loop that has stopped for good ends its timers. One that only rejects has lost a tick, which is reported. */
        private void rejected(DeliveryException why) {
            if (run.get() != this) {
                return; // The tick was cancelled.
            }
            LoopCore loop = loop();
            tick.set(Tick.NONE);
            if (loop.hasStopped() || !repeats || interval.isZero()) {
                end();
            }
            tickLeftQueue();
            if (!loop.isClosed() || !repeats) {
                CallContext.report(context, loop, why, SignalTimer.this);
            }
        }

        /** A tick that is not yet due is no failure, so it is not worth an uncaught exception, which ends an Android app. */
        @Override
        void loopClosed(LoopCore loop) {
            if (tick.get() == Tick.NONE && end() && !repeats) {
                loop.reportToHandler(
                        new DeliveryException(loop + " is closed, so " + node + " will never tick"), SignalTimer.this);
            }
        }

        @Override
        public CallNames callNames() {
            return new CallNames("timeout", onlySlot != null ? RunningTask.nameOf(onlySlot) : "the slots of " + node);
        }

        @Override
        public String toString() {
            return "a tick of " + node + (onlySlot != null ? " (" + RunningTask.nameOf(onlySlot) + ")" : "");
        }
    }
}
