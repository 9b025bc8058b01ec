package dev.signals.swing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalObject;
import dev.signals.interop.SwingLoop;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A test's own thread is the worker. Any failure that reaches Swing's thread fails the test, unless the test takes it. */
abstract class SwingFixture {
    private final SignalObject swing = new SignalObject(SwingLoop.get());

    /** It has no loop, so each test also shows that an owner need not live on Swing's. */
    final SignalObject owner = new SignalObject();

    final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    private Thread.UncaughtExceptionHandler previous;

    @BeforeEach
    void collectFailures() {
        previous = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> failures.add(failure));
    }

    @AfterEach
    void checkFailures() {
        settle();
        owner.close();
        settle();
        Thread.setDefaultUncaughtExceptionHandler(previous);
        assertThat(failures).isEmpty();
    }

    /** Runs {@code action} on Swing's thread, once that has caught up, and lets it catch up again. */
    final void onSwing(Runnable action) {
        ask(() -> {
            action.run();
            return null;
        });
        settle();
    }

    final <T> T ask(Supplier<T> question) {
        settle();
        return swing.invokeAndWait(question);
    }

    /** A change passes through a few queued calls: the observer's, a refresh, and that of a correction. */
    final void settle() {
        for (int i = 0; i < 4; i++) {
            swing.invokeAndWait(() -> null);
        }
    }
}
