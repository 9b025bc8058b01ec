package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.support.ChildJvm;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** The programs of {@link LimitsTest}; the argument picks one. */
final class LimitsMain {
    private static final int MILLION = 1_000_000;

    private final EventLoop loop = EventLoop.forCurrentThread();
    private final SignalObject receiver = new SignalObject(loop);
    private int calls;

    public static void main(String[] args) {
        ChildJvm.failFast();
        LimitsMain limits = new LimitsMain();
        long start = cpuMillis();
        switch (args[0]) {
            case "pending" -> limits.tenMillionPendingCalls();
            case "cycles" -> limits.endlessCycles();
            case "connections" -> limits.aMillionConnections();
            case "trees" -> limits.hugeTrees();
            case "frames" -> limits.tenThousandFrames();
            default -> throw new IllegalArgumentException(args[0]);
        }
        System.out.printf("RESULT limits, %s: %,d ms of processor time%n", args[0], cpuMillis() - start);
    }

    /** This thread's own time, which a busy machine does not stretch. */
    private static long cpuMillis() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / MILLION;
    }

    private void tenMillionPendingCalls() {
        MutableSignal<String> signal = new MutableSignal<>();
        signal.connect(receiver, ConnectionType.QUEUED, value -> calls++);
        for (int i = 0; i < 10 * MILLION; i++) {
            signal.emit("");
        }
        assertThatThrownBy(() -> signal.emit(""))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("loop 'main'");
        loop.processEvents();
        signal.emit("");
        loop.processEvents();
        assertThat(calls).isEqualTo(10 * MILLION + 1);
        assertThat(ChildJvm.liveHeap()).as("heap after the drain").isLessThan(16 * MILLION);
    }

    private void endlessCycles() {
        MutableSignal<String> ping = new MutableSignal<>(null, "ping");
        MutableSignal<String> pong = new MutableSignal<>(null, "pong");
        List<Runnable> cycles =
                List.of(() -> ping.connect(ping::emit), () -> ping.connect(receiver, ping::emit), () -> {
                    ping.forwardTo(pong);
                    pong.forwardTo(ping);
                });
        for (Runnable cycle : cycles) {
            for (int branches = 1; branches <= 3; branches++) {
                for (int i = 0; i < branches; i++) {
                    cycle.run();
                }
                long start = cpuMillis();
                StackOverflowError error = overflowOf(ping);
                assertThat(cpuMillis() - start).as("ms to end the cycle").isLessThan(1_000);
                assertThat(error).hasMessageContaining("signal 'ping'");
                ping.disconnectAll();
                pong.disconnectAll();
                calls = 0;
                try (Connection fresh = ping.connect(value -> calls++)) {
                    ping.emit("");
                }
                assertThat(calls).isOne();
            }
        }
    }

    private static StackOverflowError overflowOf(MutableSignal<String> signal) {
        try {
            signal.emit("");
        } catch (StackOverflowError error) {
            return error;
        }
        throw new AssertionError("The cycle ended without an error");
    }

    /** At a cost linear in the list, each pass would take hours. */
    private void aMillionConnections() {
        List<Consumer<List<Connection>>> orders =
                List.of(handles -> {}, Collections::reverse, handles -> Collections.shuffle(handles, new Random(1)));
        MutableSignal<String> signal = new MutableSignal<>(new SignalObject(loop));
        Slot<String> slot = value -> calls++;
        for (Consumer<List<Connection>> order : orders) {
            List<Connection> handles = new ArrayList<>();
            for (int i = 0; i < MILLION; i++) {
                handles.add(i % 2 == 0 ? signal.connect(slot) : signal.connect(receiver, slot));
            }
            order.accept(handles);
            for (int half = 2; half > 0; half--) {
                calls = 0;
                signal.emit("");
                assertThat(calls).isEqualTo(half * MILLION / 2);
                handles.subList((2 - half) * MILLION / 2, (3 - half) * MILLION / 2)
                        .forEach(Connection::disconnect);
            }
            assertThat(signal.connectionCount()).isZero();
        }
        assertThat(ChildJvm.liveHeap()).as("heap with all disconnected").isLessThan(8 * MILLION);
        assertThat(signal.connect(receiver, slot).isConnected()).isTrue();
    }

    private void hugeTrees() {
        for (boolean deep : List.of(true, false)) {
            SignalObject root = new SignalObject(loop);
            SignalObject last = root;
            for (int i = 0; i < MILLION; i++) {
                last = new SignalObject(deep ? last : root);
            }
            Pump other = new Pump();
            root.moveTo(other.loop);
            assertThat(last.loop()).isSameAs(other.loop);
            root.close();
            assertThat(last.isClosed()).isTrue();
            assertThat(root.children()).isEmpty();
        }
    }

    private void tenThousandFrames() {
        MutableSignal<int[]> frames = new MutableSignal<>();
        List<Integer> seen = new ArrayList<>();
        ConnectOptions latestTwo = ConnectOptions.of(ConnectionType.QUEUED).bounded(2, Overflow.DROP_OLDEST);
        Connection connection = frames.connect(receiver, latestTwo, frame -> seen.add(frame[0]));
        for (int i = 0; i < 10_000; i++) {
            int[] frame = new int[(1 << 20) / Integer.BYTES];
            frame[0] = i;
            frames.emit(frame);
        }
        loop.processEvents();
        assertThat(seen).containsExactly(9_998, 9_999);
        assertThat(connection.droppedCount()).isEqualTo(9_998);
    }
}
