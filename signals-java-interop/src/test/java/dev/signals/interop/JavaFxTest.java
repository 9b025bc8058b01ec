package dev.signals.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.Loop;
import java.awt.GraphicsEnvironment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import javafx.application.Platform;
import org.junit.jupiter.api.Test;

/** The guide's line for JavaFX, on real JavaFX. */
class JavaFxTest {
    @Test
    void oneLineMakesALoopOfTheApplicationThread() {
        assumeFalse(GraphicsEnvironment.isHeadless(), "needs a display");
        startToolkit();
        try {
            Loop fx = Loop.of("JavaFX", Platform::runLater, Platform::isFxApplicationThread);

            SignalObject view = CompletableFuture.supplyAsync(SignalObject::new, Platform::runLater)
                    .join();
            assertThat(view.loop()).isSameAs(fx);

            MutableSignal<Integer> signal = new MutableSignal<>();
            List<Integer> seen = new ArrayList<>();
            signal.connect(view, value -> seen.add(Platform.isFxApplicationThread() ? value : -1));
            Support.upTo(100).forEach(signal::emit);
            assertThat(view.invokeAndWait(() -> seen)).isEqualTo(Support.upTo(100));

            assertThatThrownBy(() -> view.invokeAndWait(() -> view.invokeAndWait(() -> 1)))
                    .isInstanceOf(DeadlockException.class);

            CompletableFuture<Object> nested = Signals.invokeAsync(view, () -> Platform.enterNestedEventLoop(view));
            view.invokeLater(() -> Platform.exitNestedEventLoop(view, "left"));
            assertThat(nested.join()).isEqualTo("left");
        } finally {
            Platform.exit();
        }
    }

    private static void startToolkit() {
        System.setProperty("prism.order", "sw");
        System.setProperty(
                "javafx.cachedir", Path.of("target", "javafx").toAbsolutePath().toString());
        CountDownLatch started = new CountDownLatch(1);
        try {
            Platform.startup(started::countDown);
        } catch (UnsupportedOperationException noToolkit) {
            abort("JavaFX cannot start here: " + noToolkit.getMessage());
        }
        Support.await(started);
    }
}
