package dev.signals.engine.connections;

import dev.signals.engine.flowcontrol.DroppableValue;
import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.CallTimer;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.CoarseClock;
import dev.signals.loop.waiting.Activity;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.Turn;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call that a consumer has taken from its inbox. It runs until it is finished, and holds no thread meanwhile. A consumer
 * that finishes each call before it takes the next is given the same object each time.
 */
final class PulledCall<T extends @Nullable Object> implements Turn<T>, WaitTarget {
    @SuppressWarnings("rawtypes")
    private static final AtomicIntegerFieldUpdater<PulledCall> RUNNING =
            AtomicIntegerFieldUpdater.newUpdater(PulledCall.class, "running");

    private final LinkInbox<T> inbox;
    private @Nullable Object queued;
    private @Nullable BlockingCall emitter;
    private @Nullable CallTimer timer;
    private volatile int running;

    /** Published by the write to {@link #running}. */
    private long startedAt;

    PulledCall(LinkInbox<T> inbox) {
        this.inbox = inbox;
    }

    /** Takes on a queue entry. Returns false, and is not running, if the call has been cancelled or withdrawn. */
    boolean start(Object entry) {
        startedAt = CoarseClock.now();
        // Record the call before reading the state, so that disconnectAndWait either sees it or stops it.
        running = 1;
        boolean starts = !inbox.link.isCancelled();
        if (entry instanceof PulledLink.Call call) {
            call.turn = this;
            queued = call.value; // Read it before the start, after which a timeout may drop it.
            starts = starts && call.start() && DroppableValue.claim(queued);
            if (starts) {
                emitter = call;
            } else {
                call.skip();
            }
        } else {
            queued = Gate.unmask(entry);
            starts = starts && DroppableValue.claim(queued);
        }
        queued = DroppableValue.unwrap(queued);
        if (starts) {
            timer = CallTimer.start(queued, inbox.link, inbox);
        } else {
            release();
        }
        return starts;
    }

    @Nullable
    ObjectNode receiver() {
        return inbox.receiver;
    }

    boolean isRunning() {
        return running != 0;
    }

    private void release() {
        queued = null;
        timer = null;
        emitter = null;
        RUNNING.lazySet(this, 0);
        inbox.finished(this);
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // Null where T allows it.
    public T value() {
        return (T) LinkInbox.valueOf(queued);
    }

    @Override
    public @Nullable Supplier<Runnable> context() {
        return queued instanceof CallContext context && context.carriesContext() ? context::enter : null;
    }

    @Override
    public @Nullable Runnable enterContext() {
        return queued instanceof CallContext context && context.carriesContext() ? context.enter() : null;
    }

    @Override
    public boolean finish(@Nullable Throwable failure) {
        if (failure != null && queued instanceof CallContext context) {
            context.explain(failure, inbox.link.connectedAt);
        }
        CallTimer.failed(timer, failure);
        CallTimer.stop(timer);
        BlockingCall waiting = emitter;
        release();
        return waiting != null && waiting.finish(failure);
    }

    @Override
    public @Nullable Activity activity() {
        return isRunning() ? new Activity(inbox, inbox.link.toString(), startedAt) : null;
    }

    @Override
    public WaitTarget occupies() {
        return inbox;
    }

    @Override
    public @Nullable WaitTarget host() {
        return inbox.host();
    }

    @Override
    public @Nullable DeliveryException checkRunning() {
        return inbox.checkRunning();
    }

    @Override
    public boolean canStopSilently() {
        return inbox.canStopSilently();
    }

    @Override
    public boolean spinUntil(BooleanSupplier replied) {
        return inbox.spinUntil(replied);
    }

    @Override
    public boolean needsCurrentThread() {
        return inbox.needsCurrentThread();
    }

    @Override
    public LoopClock clock() {
        return inbox.clock();
    }

    @Override
    public void report(Throwable failure, Object source) {
        inbox.report(failure, source);
    }

    @Override
    public String toString() {
        return "the running call of " + inbox.link;
    }
}
