package dev.signals.engine.connections;

import dev.signals.Connection;
import dev.signals.internal.Failures;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operation that does nothing but wait, for each of some waits in turn. */
public final class WaitSequence extends Operation {
    /** An operation that has nothing left to do. */
    public static final Operation DONE = new WaitSequence(Collections.emptyList(), null);

    private final List<Wait> waits;
    private volatile int position;
    private volatile boolean cancelled;
    private @Nullable Throwable failure;

    WaitSequence(List<Wait> waits, @Nullable Throwable failure) {
        this.waits = waits;
        this.failure = failure;
    }

    /** Waits for one wait, or for null not at all. */
    public static Operation of(@Nullable Wait wait) {
        return wait == null ? DONE : new WaitSequence(Collections.singletonList(wait), null);
    }

    /**
     * Disconnects each connection, and waits for the running calls of all, except {@code own}. One that cannot be waited
     * for fails the operation, but only after the others have been.
     */
    public static Operation disconnecting(List<Connection> connections, @Nullable WaitTarget own) {
        List<Wait> waits = new ArrayList<>();
        Throwable failure = null;
        for (Connection connection : connections) {
            failure = Failures.attempt(failure, () -> {
                if (connection instanceof LinkHandle handle) {
                    handle.disconnectAndWatch(own, waits::add);
                } else {
                    connection.disconnectAndWait();
                }
            });
        }
        return new WaitSequence(waits, failure);
    }

    @Override
    @Nullable
    Wait resume() {
        for (int at = position; at < waits.size() && !cancelled; at++) {
            Wait wait = waits.get(at);
            if (!wait.isDone()) {
                return wait;
            }
            Throwable thrown = wait.failure();
            failure = thrown == null ? failure : Failures.add(failure, thrown);
            position = at + 1;
        }
        return null;
    }

    @Override
    @Nullable
    Wait currentWait() {
        int at = position;
        return at < waits.size() && !cancelled ? waits.get(at) : null;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    public @Nullable Void result() {
        Failures.rethrow(failure);
        return null;
    }

    @Override
    public void cancel() {
        if (cancelled || waits.isEmpty()) {
            return;
        }
        cancelled = true;
        for (Wait wait : waits.subList(position, waits.size())) {
            Throwable late = withdraw(wait);
            if (late != null) {
                wait.report(late);
            }
        }
    }
}
