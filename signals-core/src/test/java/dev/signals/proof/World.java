package dev.signals.proof;

import java.util.function.IntConsumer;

/** What a random program can do, to the library or to the model. Things are numbered in the order they are made. */
interface World {
    int LOOPS = 3;

    enum Kind {
        PLAIN,
        DIRECT,
        AUTO,
        QUEUED,
        CONFLATED,
        TWO_THEN_DROP_NEWEST
    }

    record Wire(int sender, boolean fromDestroyed, int receiver, Kind kind, boolean singleShot) {}

    void createRoot(int loop);

    void createChild(int parent);

    /** A {@code PLAIN} wire has no receiver and no options. {@code destroyed} sends -1. */
    void connect(Wire wire, IntConsumer slot);

    boolean disconnect(int connection);

    boolean disconnectFrom(int sender, int receiver);

    boolean blockConnection(int connection, boolean block);

    boolean blockSignals(int object, boolean block);

    void emit(int sender, int value);

    void move(int object, int loop);

    void close(int object);

    void closeLater(int object);

    /** Runs a loop until it is idle, unless the caller is inside it. */
    void run(int loop);

    String describeObject(int object);

    String describeConnection(int connection);
}
