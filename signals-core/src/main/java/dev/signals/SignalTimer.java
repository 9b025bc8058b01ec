package dev.signals;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.internal.Checks;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.LoopCore;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A timer that emits {@link #timeout} on its own loop, by that loop's clock. It follows a move, and ends when it or its
 * parent closes. Any thread may start and stop it, and neither waits. Ticks missed by a busy loop become one.
 */
public final class SignalTimer extends SignalObject {
    private final MutableSignal0 timeout = new MutableSignal0(this, "timeout");
    private final AtomicReference<@Nullable Run> run = new AtomicReference<>();

    {
        node.dependents().setListener(new ObjectNode.Listener() {
            @Override
            public void moved() {
                afterMove();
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

    private void begin(Duration interval, boolean repeats) {
        Run fresh = new Run(
                interval, repeats, node.affinityFor("a timer's tick").core.clock());
        replace(fresh);
        fresh.arm();
        afterMove(); // In case one raced with this start.
    }

    private void replace(@Nullable Run next) {
        Run old = run.getAndSet(next);
        if (old != null) {
            old.disarm();
        }
    }

    private void afterMove() {
        Run old = run.get();
        LoopClock clock = node.affinityFor("a timer's tick").core.clock();
        if (old != null && old.clock != clock && !old.queued.get()) {
            Run fresh = new Run(old.interval, old.repeats, clock);
            if (run.compareAndSet(old, fresh)) {
                old.disarm();
                fresh.arm();
            }
        }
    }

    /** One start of the timer. */
    private final class Run {
        final Duration interval;
        final boolean repeats;
        final LoopClock clock;
        final AtomicBoolean queued = new AtomicBoolean();
        private volatile LoopClock.@Nullable Alarm alarm;

        Run(Duration interval, boolean repeats, LoopClock clock) {
            this.interval = interval;
            this.repeats = repeats;
            this.clock = clock;
        }

        void arm() {
            if (interval.isZero()) {
                ring();
            } else {
                alarm = repeats ? clock.every(interval, this::ring) : clock.after(interval, this::ring);
            }
            if (isClosed()) {
                run.compareAndSet(this, null);
            }
            if (run.get() != this) {
                disarm();
            }
        }

        void disarm() {
            LoopClock.Alarm set = alarm;
            if (set != null) {
                set.cancel();
            }
        }

        private void ring() {
            if (run.get() == this && queued.compareAndSet(false, true)) {
                QueuedCall.post(
                        node.affinityFor("a timer's tick"),
                        new PostedTask(this::tick, node, this::refused),
                        null,
                        false);
            }
        }

        private void tick() {
            if (!(repeats ? run.get() == this : run.compareAndSet(this, null))) {
                return;
            }
            try {
                timeout.emit();
            } finally {
                // Only now, so that a slot which runs a nested loop is not entered again.
                queued.set(false);
                afterMove();
                if (interval.isZero()) {
                    ring();
                }
            }
        }

        /** A closed loop ends its timers. One that only rejects has lost a tick, which is reported. */
        private void refused(DeliveryException why) {
            LoopCore loop = node.affinityFor("a timer's tick").core;
            queued.set(false);
            if ((loop.isClosed() || !repeats || interval.isZero()) && run.compareAndSet(this, null)) {
                disarm();
            }
            if (!loop.isClosed() || !repeats) {
                loop.report(why, SignalTimer.this);
            }
        }
    }
}
