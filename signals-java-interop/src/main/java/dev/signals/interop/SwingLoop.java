package dev.signals.interop;

import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.spi.LoopHosts;
import java.awt.EventQueue;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The loop of Swing's event dispatch thread. The slots of objects that live on it may touch Swing components, whichever
 * thread emits. It needs the module {@code java.desktop}, but no display.
 *
 * <pre>{@code
 * SignalObject view = new SignalObject(SwingLoop.get());
 * download.progress().connect(view, progressBar::setValue);
 * }</pre>
 */
public final class SwingLoop {
    /** AWT ends its thread, and any nested loop on it, after a second with no event and no window. */
    private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofMillis(200);

    private static volatile @Nullable Loop loop;

    /** The class of the event thread, once known. */
    private static volatile @Nullable Class<?> eventThreadClass;

    private SwingLoop() {}

    /**
     * The one Swing loop. From the first call on it is {@link Loop#current()} on the event thread, so objects made there
     * live on it, and a {@code LocalLoop} can run there. Its calls keep their order among Swing's own events, and run
     * while a modal dialog is open. Any thread may call this; it does not wait for the event thread. The loop never
     * closes, and keeps no program from ending.
     */
    public static Loop get() {
        Loop known = loop;
        return known != null ? known : create();
    }

    private static synchronized Loop create() {
        Loop made = loop;
        if (made == null) {
            EngineAccess.engine(); // Fails clearly on a core of another version.
            made = LoopHosts.nestingToolkit("Swing", cheapestPost(), SwingLoop::isEventThread, SwingLoop::runNested);
            // A loop learns its thread by running on it, and only then can a deadlock over a lock be seen.
            made.execute(() -> eventThreadClass = Thread.currentThread().getClass());
            loop = made;
        }
        return made;
    }

    /** Under a security manager, each call must keep its emitter's permissions, which only a new event records. */
    @SuppressWarnings("removal")
    private static Executor cheapestPost() {
        return Runtime.version().feature() < 24 && System.getSecurityManager() == null
                ? SwingWakeUp::post
                : EventQueue::invokeLater;
    }

    /** Every auto emit asks this, and AWT's own test takes the lock of its event queue, so the class is compared first. */
    private static boolean isEventThread() {
        Class<?> known = eventThreadClass;
        return (known == null || known == Thread.currentThread().getClass()) && EventQueue.isDispatchThread();
    }

    private static void runNested(Consumer<Runnable> onEnter) {
        SecondaryLoop nested = Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
        onEnter.accept(nested::exit);
        LoopClock.Alarm keepAlive =
                LoopClock.system().every(KEEP_ALIVE_INTERVAL, () -> EventQueue.invokeLater(() -> {}));
        try {
            nested.enter();
        } finally {
            keepAlive.cancel();
        }
    }
}
