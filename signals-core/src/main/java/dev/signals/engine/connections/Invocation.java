package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.Slot;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Checks;
import dev.signals.loop.DeliveryException;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A function that is called on an object's loop for its result. It is a blocking call through a connection of its own. */
public final class Invocation<R extends @Nullable Object> implements Slot<@Nullable Object> {
    private static final LinkOptions BLOCKING = new LinkOptions(ConnectionType.BLOCKING_QUEUED);

    private final ObjectNode object;
    private final Supplier<? extends R> function;
    private final Connection connection;
    public final Operation operation;

    private volatile boolean ran;
    private volatile @Nullable R result;

    /** Prepares the call, which is queued when {@link #operation} is driven. */
    public Invocation(ObjectNode object, @Nullable Duration timeout, Supplier<? extends R> function) {
        this.function = Checks.notNull(function, "function");
        this.object = object;
        PrivateSignal signal = new PrivateSignal();
        LinkOptions options = timeout == null ? BLOCKING : BLOCKING.with(next -> next.timeout = timeout);
        connection = ReceiverLink.connect(signal, options, new SlotBinding(object, function, this, null));
        Operation started = Emission.start(signal.snapshot(), null, null);
        operation = started != null ? started : WaitSequence.DONE;
    }

    @Override
    public void accept(@Nullable Object unused) {
        result = function.get();
        ran = true;
    }

    /** Makes the call, and blocks until it has finished. */
    public R await() {
        try {
            operation.block();
            return result();
        } finally {
            connection.disconnect();
        }
    }

    /** The function's result, once {@link #operation} has succeeded. */
    @SuppressWarnings("NullAway") // Null where R allows it.
    public R result() {
        if (!ran) {
            boolean draining = object.drainState() != null && !object.isClosed();
            throw new DeliveryException("The call has no result: " + object
                    + (draining ? " is being drained, and takes no new calls" : " was closed before it ran"));
        }
        return result;
    }

    private static final class PrivateSignal extends ConnectionList {
        private volatile LinkSnapshot links = open();

        PrivateSignal() {
            super(null, false);
        }

        @Override
        public Object signal() {
            return "a signal";
        }

        @Override
        protected String name() {
            return "invokeAndWait";
        }

        @Override
        protected LinkSnapshot load() {
            return links;
        }

        @Override
        protected void store(LinkSnapshot snapshot, boolean fenced) {
            links = snapshot;
        }
    }
}
