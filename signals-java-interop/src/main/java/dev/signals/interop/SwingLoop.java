package dev.signals.interop;

import dev.signals.loop.Loop;
import java.awt.EventQueue;
import org.jspecify.annotations.Nullable;

/** The loop of Swing's event dispatch thread. It needs the module {@code java.desktop}, but no display. */
public final class SwingLoop {
    private static volatile @Nullable Loop loop;

    private SwingLoop() {}

    /**
     * The one Swing loop. From the first call on it is {@link Loop#current()} on the event thread, so objects made there
     * live on it. Its calls keep their order among Swing's own events, and run while a modal dialog is open. Any thread
     * may call this; it does not wait for the event thread. The loop never closes, and keeps no program from ending.
     */
    public static Loop get() {
        Loop known = loop;
        return known != null ? known : create();
    }

    private static synchronized Loop create() {
        Loop made = loop;
        if (made == null) {
            made = Loop.of("Swing", EventQueue::invokeLater, EventQueue::isDispatchThread);
            // A loop learns its thread by running on it, and only then can a deadlock over a lock be seen.
            made.execute(() -> {});
            loop = made;
        }
        return made;
    }
}
