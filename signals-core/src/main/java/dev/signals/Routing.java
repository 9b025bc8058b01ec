package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.ThreadState;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What options and queries add to the way of a value. A connection without them never comes here. */
final class Routing {
    private Routing() {}

    /** Refuses options that have no route. */
    static void check(Connectable<?> signal, ConnectOptions options, SignalObject receiver) {
        ConnectOptions.Values values = options.values;
        boolean blocking = values.type == ConnectionType.BLOCKING_QUEUED;
        String fault = null;
        if (signal instanceof Query && (values.alwaysQueues() || values.copy != null)) {
            fault = "a queued slot cannot answer. Use DIRECT or BLOCKING_QUEUED, with no flow control or copying";
        } else if (blocking && values.flow != ConnectOptions.Flow.NONE) {
            fault = "flow control queues values, so the emit cannot also wait for the slot. Use QUEUED; with"
                    + " bounded(n, WAIT) the emit waits for room";
        } else if (receiver == Binding.NOBODY && (blocking || values.weak || values.alwaysQueues())) {
            fault = "that needs a receiver. Connect with a SignalObject, or give a target signal an owner";
        }
        if (fault != null) {
            throw new IllegalArgumentException("Cannot connect " + signal + " as " + options + ": " + fault);
        }
    }

    /** See {@link Link#deliver}. */
    static @Nullable Object deliver(ReceiverLink link, @Nullable Object value, boolean away) {
        Binding bound = link.bound();
        if (bound == null) {
            link.cancel(); // A weak link's receiver has been collected.
            return null;
        }
        boolean answering = link.list().signal instanceof Query;
        if (answering && Ask.of(value).isSatisfied()) {
            return null;
        }
        Home home = bound.receiver.home();
        ThreadState here = null;
        if (link.mayBeDirect) {
            here = link.options.type() == ConnectionType.DIRECT
                    ? ThreadState.get()
                    : ReceiverLink.stateIfDirect(home, away);
        }
        if (here == null) {
            link.loopOf(bound, home);
            if (answering && link.mayBeDirect && !away) {
                throw new DeliveryException("Cannot ask " + link + ": its receiver is on another loop, and a queued"
                        + " slot cannot answer. Connect it as BLOCKING_QUEUED");
            }
        }
        return link.options.values.singleShot
                ? once(link, bound, home, here, value)
                : send(link, bound, home, here, value);
    }

    private static @Nullable Object once(
            ReceiverLink link, Binding bound, @Nullable Home home, @Nullable ThreadState here, @Nullable Object value) {
        if (!link.useUp()) {
            return null;
        }
        // Not thrown, since the one call must still arrive.
        Throwable failure = Failures.attempt(null, link.list()::changed);
        if (failure != null && home != null) {
            home.core.report(failure, link.handle);
        } else if (failure != null) {
            Failures.reportUncaught(failure, link.handle);
        }
        Object pause = null;
        try {
            pause = send(link, bound, home, here, value);
            return pause;
        } finally {
            if (pause instanceof BlockingCall call) {
                call.afterPosting = bound.onEnd;
            } else if (bound.onEnd != null) {
                bound.onEnd.run();
            }
        }
    }

    /** Calls the slot if {@code here} is given, and else queues the value. */
    private static @Nullable Object send(
            ReceiverLink link, Binding bound, @Nullable Home home, @Nullable ThreadState here, @Nullable Object value) {
        if (here != null) {
            if (bound.slot instanceof Forward forward) {
                return forward.start(value);
            }
            link.call(bound, value, here);
            return null;
        }
        UnaryOperator<Object> copy = link.options.values.copy;
        Object sealed = Envelope.seal(copy == null || value == null ? value : copy.apply(value));
        if (link.gate != null) {
            return link.gate.offer(sealed);
        }
        if (!link.alwaysQueues && (!link.mayBeDirect || link.list().signal instanceof Query)) {
            return new BlockingCall(link, bound.receiver, sealed);
        }
        Call.post(link.loopOf(bound, home), link, sealed, true);
        return null;
    }
}
