package dev.signals.engine.connections;

import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.ThreadState;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The target of a queued token, which runs the value that the link's gate has for it. */
final class TokenTarget implements QueuedCall.Target {
    private final ReceiverLink link;

    TokenTarget(ReceiverLink link) {
        this.link = link;
    }

    @Override
    public void run(@Nullable Object token, LoopCore loop, ThreadState thread) {
        Object held = Objects.requireNonNull(link.gate).take(token);
        if (held != null) {
            link.run(Gate.unmask(held), loop, thread);
        }
    }

    @Override
    public void rejected(@Nullable Object token, LoopCore loop, DeliveryException why, boolean report) {
        Objects.requireNonNull(link.gate).tokenRejected(token, loop, why, report);
    }

    @Override
    public Object source() {
        return link.handle;
    }
}
