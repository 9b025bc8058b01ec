package dev.signals.engine.connections;

/** Follows the connects and disconnects of one signal. */
public interface ConnectionWatcher {
    /**
     * Called after each connect and disconnect, on that thread and outside any lock, so calls may overlap and nest. If it
     * throws after a connect, that connect fails.
     */
    void connectionsChanged(ConnectionList list, boolean connected);

    /** How many listeners there are that have no link, and that {@code connectionCount()} should include. */
    default int extraCount() {
        return 0;
    }

    /** Whether the watcher will call {@code objectClosed} itself, once it has emitted a change made before the close. */
    default boolean postponesClose() {
        return false;
    }
}
