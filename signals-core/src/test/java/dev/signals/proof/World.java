package dev.signals.proof;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** What a random program can do, to the library or to the model. Things are numbered in the order they are made. */
interface World {
    int LOOPS = 3;

    enum Kind {
        PLAIN,
        DIRECT,
        AUTO,
        QUEUED,
        BLOCKING,
        CONFLATED,
        TWO_THEN_DROP_NEWEST
    }

    record Wire(int sender, boolean fromDestroyed, int receiver, Kind kind, boolean singleShot, int priority) {}

    void createRoot(int loop);

    void createChild(int parent);

    /** A {@code PLAIN} wire has no receiver and no options. {@code destroyed} sends -1. */
    void connect(Wire wire, IntConsumer slot);

    boolean disconnect(int connection);

    boolean disconnectFrom(int sender, int receiver);

    boolean blockConnection(int connection, boolean block);

    boolean blockSignals(int object, boolean block);

    void emit(int sender, int value);

    /**
     * Emits as {@code emitAsync} does, which lets one thread make blocking calls and also run them.
     *
     * @param onEnd gets the emit's failure or null, unless it is cancelled
     * @return what cancels the emit, and tells whether it was still under way
     */
    BooleanSupplier emitAsync(int sender, int value, Consumer<Throwable> onEnd);

    void createTimer(int parent, Runnable onTick);

    void startTimer(int timer, int millis, boolean repeats);

    void stopTimer(int timer);

    boolean isTimerActive(int timer);

    /** Moves on the time that all loops share, which queues the ticks that fall due. */
    void advance(int millis);

    void move(int object, int loop);

    void close(int object);

    void closeLater(int object);

    /** Runs a loop until it is idle, unless the caller is inside it. */
    void run(int loop);

    String describeObject(int object);

    String describeConnection(int connection);
}
