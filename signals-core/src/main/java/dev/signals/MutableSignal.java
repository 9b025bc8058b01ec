package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import org.jspecify.annotations.Nullable;

/**
 * An event with one argument. Emitting it calls each listener, or slot, that is connected to it.
 *
 * <pre>{@code
 * MutableSignal<String> saved = new MutableSignal<>();
 * saved.connect(name -> System.out.println("saved " + name)); // Runs on the emitting thread.
 * saved.connect(indexer, indexer::add); // Runs on the loop of indexer, a SignalObject, until that closes.
 * saved.emit("notes.txt");
 * }</pre>
 *
 * <p>Keep it private, and expose it as a {@link Signal}, which others can connect to but not emit. Any thread may emit,
 * connect and disconnect at any time.
 */
public final class MutableSignal<T extends @Nullable Object> extends UnmarkedSignal<T> implements Emitter<T> {
    /** Creates a signal with no owner, which never closes. */
    public MutableSignal() {
        super(null, null);
    }

    /** Creates a signal of {@code owner}, which is its sender, can block it, and ends its connections by closing. */
    public MutableSignal(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a signal with a name for messages and snapshots, and with an owner unless that is null. */
    public MutableSignal(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /**
     * Calls the slots by priority, and then in connection order. Any thread may. It waits for direct and blocking-queued slots, and for room in a
     * connection bounded with {@link Overflow#WAIT}. It does nothing if the owner is closed or blocks its signals.
     *
     * <p>If a direct or blocking slot throws an exception, later slots still run, and the first is then thrown with the
     * rest suppressed. An {@code Error} is thrown at once.
     *
     * @param value shared with the slots, not copied; it may be null
     * @throws DeadlockException if a wait could never end
     * @throws DeliveryException if a receiver has no loop, a queue is full, or a wait meets a closed loop, its timeout or
     *     an interrupt
     */
    public void emit(T value) {
        emitPacked(value);
    }
}
