package dev.signals;

import dev.signals.engine.connections.LazySource;
import dev.signals.internal.Checks;
import org.jspecify.annotations.Nullable;

/** A signal of any number of arguments that can be emitted; see {@link Source}. Only the library's mutable signals implement it. */
public interface Emitter<T extends @Nullable Object> {
    /** Ends every connection of this signal, and returns whether there was one. Any thread may; it does not wait. */
    default boolean disconnectAll() {
        return Source.of(this, "this").disconnectMatching(null, link -> true);
    }

    /**
     * Runs {@code start} when the signal gets its first connection (now, if it has one), and {@code stop} when it loses
     * its last, by the sender's closing too. They alternate, never overlap, hold no lock, and run on a thread that is
     * connecting or disconnecting. If {@code start} throws, that connect fails with it.
     *
     * <p>A connect that finds another thread in one of them waits until the source has started, so that it misses no event.
     * It stops waiting in a deadlock, or after five seconds.
     *
     * @throws IllegalStateException if the signal has such a pair already
     */
    default void whileConnected(Runnable start, Runnable stop) {
        LazySource.attach(Source.of(this, "this").list(), Checks.notNull(start, "start"), Checks.notNull(stop, "stop"));
    }
}
