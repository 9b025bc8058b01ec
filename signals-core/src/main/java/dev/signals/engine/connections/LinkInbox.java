package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.engine.flowcontrol.DroppableValue;
import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.Dependent;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.internal.Spinner;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.waiting.Activity;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.Inbox;
import dev.signals.spi.Named;
import dev.signals.spi.Turn;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The consumer's side of a {@link PulledLink}. It is also what an emitter waits for, as it would for a loop. */
public final class LinkInbox<T extends @Nullable Object> implements Inbox<T>, WaitTarget, Dependent {
    final Inbox.Reader reader;
    final PulledLink link;

    /** The object whose drain waits for this inbox, if any. */
    final @Nullable ObjectNode receiver;

    /** Serves every call that finds it free. Most consumers have one call at a time, which then needs no lock. */
    private volatile @Nullable PulledCall<T> reused;

    /** The further calls that have been taken and not finished. Guarded by this. */
    private @Nullable Set<PulledCall<?>> alsoRunning;

    /** What the drains of the receiver have asked to run when it is idle. Written under this object's lock. */
    private volatile @Nullable List<Runnable> atIdle;

    private @Nullable Spinner spinner;
    private @Nullable Spinner replySpinner;

    /** The consumer's position in the queue when it last spun. */
    private long spunAt;

    /** Connects an inbox, which a drain of {@code receiver} waits for if that is given. */
    public LinkInbox(
            ConnectionList list, LinkOptions options, Object slot, Inbox.Reader reader, @Nullable ObjectNode receiver) {
        this.reader = reader;
        this.receiver = receiver;
        this.link = new PulledLink(list, options, slot, this);
        if (receiver != null) {
            receiver.dependents().incoming.add(new WeakReference<>(this));
        }
        link.join(slot, options.key, null, null);
    }

    @Override
    public Connection connection() {
        return link.handle;
    }

    @Override
    public @Nullable Object poll() {
        for (Object entry = link.take(); entry != null; entry = link.take()) {
            if (entry instanceof BlockingCall call) {
                Object queued = call.value; // Read it before the start, after which a timeout may drop it.
                if (!link.isCancelled() && call.start() && DroppableValue.claim(queued)) {
                    call.finish(null);
                    return valueOf(DroppableValue.unwrap(queued));
                }
                call.skip();
            } else if (link.isCancelled()) {
                break;
            } else if (DroppableValue.claim(entry)) {
                return valueOf(DroppableValue.unwrap(Gate.unmask(entry)));
            }
        }
        return EMPTY;
    }

    static @Nullable Object valueOf(@Nullable Object queued) {
        return queued instanceof CallContext context ? context.value : queued;
    }

    @Override
    public @Nullable Turn<T> pollTurn() {
        for (Object entry = link.take(); entry != null; entry = link.take()) {
            PulledCall<T> call = freeCall();
            if (call.start(entry)) {
                return call;
            }
        }
        return null;
    }

    private PulledCall<T> freeCall() {
        PulledCall<T> call = reused;
        if (call != null && !call.isRunning()) {
            return call;
        }
        PulledCall<T> fresh = new PulledCall<>(this);
        if (call == null && reader.width() == 1) {
            reused = fresh;
            return fresh;
        }
        synchronized (this) {
            if (alsoRunning == null) {
                alsoRunning = new LinkedHashSet<>();
            }
            alsoRunning.add(fresh);
        }
        return fresh;
    }

    /** Forgets a call that has finished, or will not start. */
    void finished(PulledCall<?> call) {
        if (call != reused) {
            synchronized (this) {
                Objects.requireNonNull(alsoRunning).remove(call);
            }
        }
        if (link.isCancelled()) {
            link.notifyWaits();
        }
        announceIfIdle();
    }

    /** Runs {@code action} once, when no call is queued or running. As in {@link RunningCallsWait}, the caller must also poll. */
    void whenIdle(Runnable action) {
        synchronized (this) {
            List<Runnable> actions = atIdle != null ? atIdle : new ArrayList<>(1);
            actions.add(action);
            atIdle = actions;
        }
        announceIfIdle();
    }

    void announceIfIdle() {
        if (atIdle == null || !link.isIdle()) {
            return;
        }
        List<Runnable> actions;
        synchronized (this) {
            actions = atIdle;
            atIdle = null;
        }
        if (actions != null) {
            actions.forEach(Runnable::run);
        }
    }

    /** The consumer ends with its receiver by other means. */
    @Override
    public void objectClosed() {}

    @Override
    public boolean awaitsClose() {
        return !link.isCancelled();
    }

    @Override
    public @Nullable Turn<?> newConsumerTurn() {
        return link.canMakeEmittersWait() ? new PulledCall<>(this) : null;
    }

    @Override
    public boolean hasNext() {
        return !link.isCancelled() && link.hasNext();
    }

    synchronized @Nullable WaitTarget runningCallOtherThan(@Nullable WaitTarget own) {
        PulledCall<?> first = reused;
        if (first != null && first != own && first.isRunning()) {
            return first;
        }
        for (PulledCall<?> call : alsoRunning != null ? alsoRunning : Collections.<PulledCall<?>>emptySet()) {
            if (call != own) {
                return call;
            }
        }
        return null;
    }

    @Override
    public @Nullable Activity activity() {
        WaitTarget oldest = runningCallOtherThan(null);
        return oldest == null ? null : oldest.activity();
    }

    @Override
    public String loopName() {
        LoopCore host = host();
        return host != null ? host.loopName() : reader instanceof Named ? reader.toString() : "no loop";
    }

    @Override
    public boolean isEnded() {
        return link.isDrained();
    }

    @Override
    public boolean spin() {
        if (spinner == null) {
            spinner = new Spinner();
        }
        long taken = link.queue.headPosition() - spunAt;
        spunAt += taken;
        boolean streaming = taken > 1 && link.options.type != ConnectionType.BLOCKING_QUEUED;
        return spinner.spinUntil(link::isReady, Spinner.pausesAfter(streaming || link.gate != null ? 2 : 1));
    }

    @Override
    public boolean whenReady(Runnable callback) {
        return link.sleep(callback);
    }

    @Override
    public void end() {
        link.detach();
    }

    @Override
    public void close() {
        if (!link.isCancelled()) {
            link.cancel();
        }
    }

    @Override
    public @Nullable LoopCore host() {
        Loop loop = reader.host();
        return loop == null ? null : Loops.core(loop);
    }

    /** A host that has closed ends its consumers, and so their connections. One that has only stopped does not. */
    @Override
    public @Nullable DeliveryException checkRunning() {
        LoopCore host = host();
        DeliveryException stopped = host == null ? null : host.checkRunning();
        return host == null || host.isClosed() ? null : stopped;
    }

    @Override
    public boolean canStopSilently() {
        return reader.host() != null;
    }

    @Override
    public @Nullable Thread thread() {
        return reader.thread();
    }

    @Override
    public int width() {
        return reader.width();
    }

    @Override
    public boolean needsCurrentThread() {
        LoopCore host = host();
        return reader.thread() == Thread.currentThread() || (host != null && host.needsCurrentThread());
    }

    @Override
    public boolean spinUntil(BooleanSupplier replied) {
        if (!reader.runsBesideCaller()) {
            return false;
        }
        Spinner shared = replySpinner; // Emitters may race to make one, which only costs a spin.
        if (shared == null) {
            shared = new Spinner();
            replySpinner = shared;
        }
        return shared.spinUntil(replied, 1);
    }

    @Override
    public LoopClock clock() {
        return reader.clock();
    }

    @Override
    public void report(Throwable failure, Object source) {
        LoopCore host = host();
        if (host != null) {
            host.report(failure, source);
        } else {
            Failures.reportUncaught(failure, source);
        }
    }

    @Override
    public String toString() {
        return "the subscription to " + link.list;
    }
}
