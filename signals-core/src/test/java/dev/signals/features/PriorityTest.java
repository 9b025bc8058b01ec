package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.Slot0;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Connections with a priority. */
class PriorityTest extends Fixture {
    private final MutableSignal0 signal = new MutableSignal0();

    private record Listener(int id, int priority, Connection connection) {}

    @Test
    void slotsRunByPriorityAndThenInConnectionOrderAsTheyComeAndGo() {
        int[] priorities = {Integer.MIN_VALUE, -1, 0, 0, 1, 5, Integer.MAX_VALUE};
        Random random = new Random(1);
        List<Listener> model = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            int id = step;
            if (random.nextInt(12) < model.size()) {
                model.remove(random.nextInt(model.size())).connection.disconnect();
            } else {
                int priority = priorities[random.nextInt(priorities.length)];
                model.add(new Listener(
                        id, priority, signal.connectWith(as(DIRECT).priority(priority), () -> got.add(id))));
            }
            model.sort(Comparator.comparingInt(Listener::priority).reversed());
            got.clear();
            signal.emit();
            assertThat(got).isEqualTo(model.stream().map(Listener::id).toList());
            assertThat(signal.connectionCount()).isEqualTo(model.size());
        }
    }

    @EveryLoop
    void anEmitGoesOnInOrderAfterABlockingCall(LoopKind kind) {
        SignalObject receiver = new SignalObject(open(kind));
        signal.connect(receiver, as(BLOCKING_QUEUED).priority(-1), () -> got.add(3));
        signal.connect(() -> got.add(2));
        signal.connect(receiver, as(BLOCKING_QUEUED).priority(1), () -> got.add(1));
        signal.connectWith(as(DIRECT).priority(-2), () -> got.add(4));
        signal.emit();
        assertThat(got).containsExactly(1, 2, 3, 4);
    }

    @Test
    void anEmitSkipsWhatItsSlotsDisconnectAndMissesWhatTheyConnect() {
        Connection last = signal.connectWith(as(DIRECT).priority(-1), () -> log.add("disconnected"));
        signal.connectWith(as(DIRECT).priority(1).singleShot(), () -> {
            last.disconnect();
            signal.connectWith(as(DIRECT).priority(-2), () -> log.add("new"));
        });
        signal.emit();
        assertThat(log).isEmpty();
        signal.emit();
        assertThat(log).containsExactly("new");
    }

    @Test
    void uniqueAndClosingSeeConnectionsWithAPriority() {
        SignalObject sender = new SignalObject();
        SignalObject receiver = new SignalObject();
        MutableSignal0 owned = new MutableSignal0(sender);
        Slot0 slot = () -> {};
        Connection first = owned.connect(receiver, as(AUTO).priority(1), slot);
        assertThat(owned.connect(receiver, as(AUTO).unique(), slot).isConnected())
                .isFalse();
        assertThat(first.toString()).contains("priority(1)");
        sender.close();
        assertThat(first.isConnected()).isFalse();
    }

    /** If each were inserted between the two, this would not end within the timeout. */
    @Test
    void plainConnectsStayConstantTimeBetweenPriorities() {
        signal.connectWith(as(DIRECT).priority(1), () -> log.add("first"));
        signal.connectWith(as(DIRECT).priority(-1), () -> log.add("last"));
        int[] calls = {0};
        Slot0 slot = () -> calls[0] += log.size();
        for (int i = 0; i < 1_000_000; i++) {
            signal.connect(slot);
        }
        signal.emit();
        assertThat(calls[0]).isEqualTo(1_000_000);
        assertThat(log).containsExactly("first", "last");
    }
}
