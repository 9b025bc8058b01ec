package dev.signals.features;

import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectionGroup;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import org.junit.jupiter.api.Test;

/** Connections that end together. */
class ConnectionGroupTest extends Fixture {
    private final ConnectionGroup group = new ConnectionGroup();
    private final MutableSignal<Integer> signal = new MutableSignal<>();

    @Test
    void cutsItsMembersAndWhatIsAddedLater() {
        range(100).forEach(i -> group.add(signal.connect(got::add)));
        signal.connect(value -> log.add("outside"));
        assertThat(group.disconnect()).isTrue();
        assertThat(group.disconnect()).isFalse();
        assertThat(group.add(signal.connect(got::add)).isConnected()).isFalse();
        signal.emit(1);
        assertThat(got).isEmpty();
        assertThat(log).containsExactly("outside");
    }

    @Test
    void blocksItsMembersPresentAndFuture() {
        group.add(signal.connect(got::add));
        group.setBlocked(true);
        group.add(signal.connect(got::add));
        signal.emit(1);
        group.setBlocked(false);
        signal.emit(2);
        assertThat(got).containsExactly(2, 2);
    }

    @Test
    void sumsTheDrops() {
        SignalObject receiver = new SignalObject(new ManualLoop());
        range(2).forEach(i -> group.add(signal.connect(receiver, as(QUEUED).conflated(), got::add)));
        range(4).forEach(signal::emit);
        assertThat(group.droppedCount()).isEqualTo(6);
    }

    @Test
    void waitsForARunningMember() {
        Stall stall = stall();
        group.add(signal.connectWith(as(DIRECT), value -> stall.hold()));
        spawn(() -> signal.emit(1));
        stall.reached();
        Background closer = spawn(group::disconnectAndWait).parked();
        stall.release();
        closer.join();
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void anAddThatRacesWithTheEndIsCut() {
        race(
                3,
                id -> range(1_000).forEach(i -> {
                    group.add(signal.connect(got::add));
                    if (id == 0 && i == 500) {
                        group.close();
                    }
                }));
        assertThat(signal.connectionCount()).isZero();
    }
}
