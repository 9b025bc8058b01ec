package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.Loop;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.GraphicsEnvironment;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import javax.swing.JDialog;
import org.junit.jupiter.api.Test;

/** On the real event thread. Only the dialog needs a display. */
class SwingLoopTest {
    private final Loop swing = SwingLoop.get();
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private final List<Object> seen = new ArrayList<>();

    private static <T> T onEventThread(Supplier<T> function) {
        return CompletableFuture.supplyAsync(function, EventQueue::invokeLater).join();
    }

    @Test
    void anObjectMadeOnTheEventThreadLivesThere() {
        SignalObject made = onEventThread(SignalObject::new);
        signal.connect(made, value -> seen.add(EventQueue.isDispatchThread()));

        signal.emit(1);
        int afterDirectEmit = onEventThread(() -> {
            signal.emit(2);
            return seen.size();
        });

        assertThat(made.loop()).isSameAs(swing).isSameAs(SwingLoop.get());
        assertThat(swing.isCurrent()).isFalse();
        assertThat(seen).containsExactly(true, true);
        assertThat(afterDirectEmit).isEqualTo(2);
    }

    @Test
    void callsKeepTheirPlaceAmongSwingsOwn() {
        Signals.connect(signal, swing, seen::add);
        for (int i = 0; i < 200; i += 2) {
            int odd = i + 1;
            signal.emit(i);
            EventQueue.invokeLater(() -> seen.add(odd));
        }

        assertThat(onEventThread(() -> seen)).isEqualTo(Support.upTo(200));
    }

    @Test
    void aBlockingCallFromTheEventThreadToItselfIsRefused() {
        Signals.connect(signal, swing, BLOCKING_QUEUED, seen::add);

        assertThatThrownBy(() -> CompletableFuture.runAsync(() -> signal.emit(1), EventQueue::invokeLater)
                        .join())
                .hasCauseInstanceOf(DeadlockException.class);
        onEventThread(() -> Signals.emitAsync(signal, 2)).join();
        assertThat(seen).containsExactly(2);
    }

    @Test
    void aLockThatTheEventThreadWaitsForIsSeen() {
        Object lock = new Object();
        Signals.connect(signal, swing, BLOCKING_QUEUED, seen::add);
        onEventThread(() -> new SignalObject(swing)).invokeAndWait(() -> null);
        synchronized (lock) {
            EventQueue.invokeLater(() -> {
                synchronized (lock) {
                    seen.add("locked");
                }
            });
            assertThatThrownBy(() -> signal.emit(1)).isInstanceOf(DeadlockException.class);
        }
        assertThat(onEventThread(() -> seen)).containsExactly("locked");
    }

    @Test
    void callsRunInsideASecondaryLoop() {
        SecondaryLoop nested = Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
        assertCallsRunInside(nested::enter, nested::exit);
    }

    @Test
    void callsRunWhileAModalDialogIsOpen() {
        assumeFalse(GraphicsEnvironment.isHeadless(), "needs a display");
        JDialog dialog = onEventThread(() -> new JDialog((Frame) null, "modal", true));
        assertCallsRunInside(() -> dialog.setVisible(true), dialog::dispose);
    }

    /** A slot opens the nested loop, so its own connection's later calls must run within it. */
    private void assertCallsRunInside(Runnable enter, Runnable exit) {
        CountDownLatch left = new CountDownLatch(1);
        SignalObject receiver = new SignalObject(swing);
        signal.connect(receiver, value -> {
            seen.add(value);
            if (value == 0) {
                enter.run();
                seen.add("left");
                left.countDown();
            }
        });

        Support.upTo(3).forEach(signal::emit);
        assertThat(receiver.invokeAndWait(() -> List.copyOf(seen))).containsExactly(0, 1, 2);
        assertThat(onEventThread(Loop::current)).isSameAs(swing);
        receiver.invokeLater(exit);
        Support.await(left);

        assertThat(seen).containsExactly(0, 1, 2, "left");
    }
}
