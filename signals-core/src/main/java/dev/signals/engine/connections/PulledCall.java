package dev.signals.engine.connections;

import dev.signals.engine.objects.CallContext;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.Turn;
import org.jspecify.annotations.Nullable;

/** A call that a consumer has taken from its inbox. It runs until it is finished, and holds no thread meanwhile. */
final class PulledCall<T extends @Nullable Object> implements Turn<T>, WaitTarget {
    private final LinkInbox<T> inbox;
    private final @Nullable Object queued;
    private final @Nullable BlockingCall emitter;

    PulledCall(LinkInbox<T> inbox, @Nullable Object queued, @Nullable BlockingCall emitter) {
        this.inbox = inbox;
        this.queued = queued;
        this.emitter = emitter;
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // Null where T allows it.
    public T value() {
        return (T) LinkInbox.valueOf(queued);
    }

    @Override
    public @Nullable Runnable enterContext() {
        return queued instanceof CallContext context ? context.enter() : null;
    }

    @Override
    public boolean finish(@Nullable Throwable failure) {
        if (failure != null && queued instanceof CallContext context) {
            context.explain(failure, inbox.link.connectedAt);
        }
        inbox.remove(this);
        return emitter != null && emitter.finish(failure);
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
