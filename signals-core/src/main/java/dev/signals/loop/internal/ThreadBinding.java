package dev.signals.loop.internal;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A thread's reference to its own {@link ThreadLoop}. It is indirect so that a closer on another thread can clear it. */
final class ThreadBinding {
    /** Holds a JDK type, so that a thread that outlives the library's class loader does not keep that alive. */
    private static final ThreadLocal<AtomicReference<@Nullable ThreadLoop>> OWN = new ThreadLocal<>();

    private final AtomicReference<@Nullable ThreadLoop> reference = new AtomicReference<>();

    static @Nullable ThreadLoop ofCurrentThread() {
        AtomicReference<@Nullable ThreadLoop> own = OWN.get();
        return own == null ? null : own.get();
    }

    /** Makes the calling thread the one that runs {@code loop}. */
    void bind(ThreadLoop loop) {
        loop.runnerState = ThreadState.get();
        loop.runner = Thread.currentThread();
        reference.set(loop);
        OWN.set(reference);
    }

    void clear() {
        reference.set(null);
    }
}
