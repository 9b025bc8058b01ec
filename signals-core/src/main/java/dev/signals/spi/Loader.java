package dev.signals.spi;

import org.jspecify.annotations.Nullable;

/**
 * Runs the loads and the timer of an asynchronous property, whose core decides when they start and end. Any thread may call
 * it, under no lock. Each method that starts something returns what cancels it.
 */
public interface Loader<K extends @Nullable Object, T extends @Nullable Object> {
    /**
     * Starts a load, which may give its results before this returns.
     *
     * @param keyChanged whether a change of key caused it, and not a new observer or a reload
     */
    Runnable load(K key, boolean keyChanged, Results<T> results);

    /** Whether a load goes on after its first value, so that a new observer needs another. */
    boolean isStream();

    /** Runs {@code stop} when the time is up for which a load may outlast the last observer. */
    Runnable linger(Runnable stop);

    /** Whether the scope or the owner has ended. */
    boolean hasEnded();

    /** Runs {@code action} when the scope or the owner ends, or now if it has. */
    Runnable whenEnded(Runnable action);

    /** Takes what a listener has thrown when there is no caller to throw it to. */
    void report(Throwable failure);

    /** Takes the results of one load, and ignores them once that is cancelled. Its methods do not throw. */
    interface Results<T extends @Nullable Object> {
        void ready(T value);

        void failed(Throwable error);
    }
}
