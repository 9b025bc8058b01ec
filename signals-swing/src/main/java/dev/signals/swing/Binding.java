package dev.signals.swing;

import static java.util.Objects.requireNonNull;

import dev.signals.Connection;
import dev.signals.ConnectionGroup;
import dev.signals.ConnectionType;
import dev.signals.SignalObject;
import dev.signals.interop.SwingLoop;
import java.util.function.Function;

/** An observer or effect that runs on Swing's thread, and lasts as long as an owner that may live on any loop. */
class Binding implements Connection {
    /** Lives on Swing's loop. The binding is over when it closes. */
    final SignalObject receiver = new SignalObject(SwingLoop.get());

    private final ConnectionGroup observer = new ConnectionGroup();

    /** Starts the observer that {@code observe} makes for the receiver. */
    final void start(SignalObject owner, Function<SignalObject, Connection> observe) {
        requireNonNull(owner, "owner must not be null");
        owner.destroyed().connect(receiver, ConnectionType.DIRECT, closed -> receiver.close());
        if (owner.isClosed()) {
            receiver.close();
            return;
        }
        try {
            observer.add(observe.apply(receiver));
        } catch (Throwable failure) {
            receiver.close();
            throw failure;
        }
    }

    /** Runs {@code action} now if this is Swing's thread, and otherwise queues it. */
    static void onSwingThread(Runnable action) {
        if (SwingLoop.get().isCurrent()) {
            action.run();
        } else {
            SwingLoop.get().execute(action);
        }
    }

    /** Gives a failure to the error handler of Swing's loop. */
    static void report(Exception failure) {
        SwingLoop.get().execute(() -> Binding.<RuntimeException>rethrow(failure));
    }

    /** A Kotlin listener may throw a checked exception. */
    @SuppressWarnings("unchecked")
    private static <X extends Exception> void rethrow(Exception failure) throws X {
        throw (X) failure;
    }

    @Override
    public final boolean disconnect() {
        boolean was = observer.disconnect() && isConnected();
        receiver.close();
        return was;
    }

    @Override
    public final void disconnectAndWait() {
        disconnect();
        observer.disconnectAndWait();
    }

    @Override
    public final boolean isConnected() {
        return !receiver.isClosed();
    }

    @Override
    public boolean setBlocked(boolean blocked) {
        return observer.setBlocked(blocked);
    }

    @Override
    public final boolean isBlocked() {
        return observer.isBlocked();
    }

    @Override
    public final long droppedCount() {
        return observer.droppedCount();
    }
}
