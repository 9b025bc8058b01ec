package dev.signals.support;

import static dev.signals.support.Sync.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.signals.loop.Loop;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import javafx.application.Platform;

/** Lends a real toolkit's thread to one loop at a time. The toolkit outlives the tests, so stopping only refuses posts. */
final class RealToolkit {
    private static final RealToolkit SWING = new RealToolkit(EventQueue::invokeLater, EventQueue::isDispatchThread);
    private static RealToolkit javaFx;

    private final Executor post;
    private final BooleanSupplier isItsThread;
    private final AtomicBoolean lent = new AtomicBoolean();

    private RealToolkit(Executor post, BooleanSupplier isItsThread) {
        this.post = post;
        this.isItsThread = isItsThread;
    }

    static RealToolkit swing() {
        return SWING;
    }

    static synchronized RealToolkit javaFx() {
        assumeFalse(GraphicsEnvironment.isHeadless(), "needs a display");
        if (javaFx == null) {
            System.setProperty("prism.order", "sw");
            System.setProperty(
                    "javafx.cachedir",
                    Path.of("target", "javafx").toAbsolutePath().toString());
            CountDownLatch started = new CountDownLatch(1);
            Platform.startup(started::countDown);
            await(started);
            javaFx = new RealToolkit(Platform::runLater, Platform::isFxApplicationThread);
        }
        return javaFx;
    }

    static boolean owns(Thread thread) {
        return thread.getName().matches("(AWT-|JavaFX|InvokeLaterDispatcher|Quantum).*");
    }

    /** A test's first loop gets the toolkit's thread. Its further loops need threads of their own. */
    LoopKind.Running open(String name) {
        if (!lent.compareAndSet(false, true)) {
            return LoopKind.TOOLKIT.open(name);
        }
        AtomicBoolean accepting = new AtomicBoolean(true);
        AtomicBoolean current = new AtomicBoolean(true);
        Executor guarded = task -> {
            synchronized (accepting) {
                if (!accepting.get()) {
                    throw new RejectedExecutionException("stopped");
                }
                post.execute(task);
            }
        };
        Loop loop = Loop.of(name, guarded, () -> current.get() && isItsThread.getAsBoolean());
        return new LoopKind.Running(loop, () -> {
            synchronized (accepting) {
                if (!accepting.getAndSet(false)) {
                    return;
                }
            }
            lent.set(false);
            await(CompletableFuture.runAsync(() -> current.set(false), post));
        });
    }
}
