package dev.signals.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.LocalLoop;
import dev.signals.loop.Loop;
import dev.signals.support.ChildJvm;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javafx.application.Platform;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Nested loops on real Swing, AWT's change of thread, and real JavaFX's exit. */
class ToolkitLifeTest {
    private final SignalObject window = new SignalObject(SwingLoop.get());
    private final List<Object> seen = new ArrayList<>();

    @Test
    void aLocalLoopRunsSwingsEventsAndTheLoopsCalls() {
        int code = window.invokeAndWait(() -> {
            LocalLoop local = new LocalLoop();
            EventQueue.invokeLater(() -> seen.add("event"));
            window.invokeLater(() -> {
                seen.add(Loop.current());
                assertThatThrownBy(local::exec).hasMessageContaining("running already");
                CompletableFuture.runAsync(() -> local.exit(4));
            });
            return local.exec();
        });
        assertThat(code).isEqualTo(4);
        assertThat(seen).containsExactly("event", SwingLoop.get());
    }

    @Test
    void anEarlyExitIsRememberedAndALocalLoopRunsAgain() {
        LocalLoop local = window.invokeAndWait(LocalLoop::new);
        assertThatThrownBy(local::exec).hasMessageContaining("own thread");
        for (int code : List.of(1, 2)) {
            local.exit(code);
            assertThat(window.invokeAndWait(local::exec)).isEqualTo(code);
        }
    }

    @Test
    void anOuterLocalLoopReturnsAfterTheInner() {
        window.invokeAndWait(() -> {
            LocalLoop outer = new LocalLoop();
            LocalLoop inner = new LocalLoop();
            window.invokeLater(() -> seen.add(inner.exec()));
            window.invokeLater(() -> {
                outer.exit(1);
                window.invokeLater(() -> inner.exit(2));
            });
            return seen.add(outer.exec());
        });
        assertThat(seen).containsExactly(2, 1);
    }

    @Test
    @Tag("long")
    void aLocalLoopOutlastsAwtsIdleSecond() {
        int code = window.invokeAndWait(() -> {
            LocalLoop local = new LocalLoop();
            SignalTimer.singleShot(Duration.ofSeconds(3), window, () -> local.exit(4));
            return local.exec();
        });
        assertThat(code).isEqualTo(4);
    }

    @Test
    void aLocalLoopNeedsTheSwingLoopAndADeadlockIsSeenOnAwtsNextThread() throws Exception {
        assertThat(ChildJvm.run(NextThread.class, "-Djava.awt.headless=true")).contains("as expected");
    }

    @Test
    void afterJavaFxHasExitedCallsAreReportedAndWaitsFail() throws Exception {
        assumeFalse(GraphicsEnvironment.isHeadless(), "needs a display");
        String cache = "-Djavafx.cachedir=" + Path.of("target", "javafx").toAbsolutePath();
        assertThat(ChildJvm.run(FxExit.class, "-Dprism.order=sw", cache)).contains("as expected");
    }

    static final class NextThread {
        public static void main(String[] args) throws Exception {
            ChildJvm.failFast();
            EventQueue.invokeAndWait(() -> {
                assertThatThrownBy(LocalLoop::new).hasMessageContaining("SwingLoop.get()");
                assertThat(Loop.current()).isNull();
            });
            SignalObject view = new SignalObject(SwingLoop.get());
            view.invokeAndWait(Thread::currentThread).join();
            Object lock = new Object();
            synchronized (lock) {
                EventQueue.invokeLater(() -> {
                    synchronized (lock) {
                        System.out.println("as expected");
                        System.exit(0);
                    }
                });
                assertThatThrownBy(() -> view.invokeAndWait(() -> 1)).isInstanceOf(DeadlockException.class);
            }
        }
    }

    static final class FxExit {
        public static void main(String[] args) throws Exception {
            ChildJvm.failFast();
            Platform.startup(() -> {});
            Loop fx = Loop.of("JavaFX", Platform::runLater, Platform::isFxApplicationThread);
            CompletableFuture<Throwable> reported = new CompletableFuture<>();
            fx.setErrorHandler((error, source) -> reported.complete(error));
            SignalObject view = new SignalObject(fx);
            Thread thread = view.invokeAndWait(Thread::currentThread);
            Platform.exit();
            thread.join();
            view.invokeLater(() -> {});
            assertThatThrownBy(() -> view.invokeAndWait(() -> 1))
                    .isInstanceOf(DeliveryException.class)
                    .hasMessageContaining("ended");
            assertThat(reported.join()).isInstanceOf(DeliveryException.class);
            System.out.println("as expected");
        }
    }
}
