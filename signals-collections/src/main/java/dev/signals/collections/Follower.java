package dev.signals.collections;

import dev.signals.Connection;
import dev.signals.Property;
import dev.signals.SignalObject;
import org.jspecify.annotations.Nullable;

/**
 * Turns each value of a collection into calls of a listener. It is an effect, which reads its property on the receiver's
 * loop. An observer would have each setter run a computed filter or sort, and filling a list would take quadratic time.
 */
abstract class Follower<C> {
    private final SignalObject receiver;

    /** Null during a first call that is made before {@code observe} returns. */
    private volatile @Nullable Connection connection;

    private @Nullable Exception failure;

    Follower(SignalObject receiver) {
        this.receiver = Checks.notNull(receiver, "receiver");
    }

    /** What to show of a value: something that never changes, and is quick to look into. Its reads are tracked. */
    abstract C stable(C value);

    /** Finds what has changed, and only then makes the calls, so that a failure to compare leaves the listener as it was. */
    abstract void show(C next);

    final Connection follow(Property<? extends C> property) {
        Connection made = Property.effect(receiver, () -> changed(property.get()));
        connection = made;
        return made;
    }

    private void changed(@Nullable C value) {
        if (value == null) {
            throw new NullPointerException("Rows.observe got null from its property. Use an empty list or map");
        }
        C next = stable(value);
        failure = null;
        Property.untracked(() -> {
            show(next);
            return next;
        });
        Exception first = failure;
        if (first != null) {
            failure = null;
            Follower.<RuntimeException>rethrow(first);
        }
    }

    /** A Kotlin listener may throw a checked exception. */
    @SuppressWarnings("unchecked")
    private static <X extends Exception> void rethrow(Exception failure) throws X {
        throw (X) failure;
    }

    /** Makes one call of the listener, unless an earlier one has ended the connection. */
    final void tell(Runnable call) {
        Connection known = connection;
        if (known == null ? receiver.isClosed() : !known.isConnected()) {
            return;
        }
        try {
            call.run();
        } catch (Exception thrown) {
            if (failure == null) {
                failure = thrown;
            } else if (failure != thrown) {
                failure.addSuppressed(thrown);
            }
        }
    }
}
