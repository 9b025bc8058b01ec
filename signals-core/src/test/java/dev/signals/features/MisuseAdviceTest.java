package dev.signals.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.ConnectionGroup;
import dev.signals.LoopThread;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What an error message says has happened is true, and what it advises works. */
class MisuseAdviceTest extends Fixture {
    @Test
    void anObjectOnAStoppedThreadCanBeMovedInBothWaysThatAreAdvised() {
        LoopThread thread = loopThread("worker");
        ManualLoop target = new ManualLoop();
        SignalObject first = new SignalObject(thread.eventLoop());
        SignalObject second = new SignalObject(thread.eventLoop());
        assertThatThrownBy(() -> first.moveTo(target)).hasMessageContainingAll("not running", "start", "close it");

        thread.start();
        first.invokeLater(() -> first.moveTo(target));
        thread.close();
        second.moveTo(target);
        assertThat(List.of(first, second)).allMatch(object -> object.loop() == target);
    }

    @Test
    void aGroupWaitsForWhatItCanAndSaysThatItsPlainMemberIsDisconnected() {
        MutableSignal0 signal = new MutableSignal0();
        ConnectionGroup group = new ConnectionGroup();
        Connection plain = group.add(signal.connect(() -> {}));
        Stall slot = stall();
        group.add(signal.connect(new SignalObject(start("worker")), slot::hold));
        assertThatThrownBy(plain::disconnectAndWait).hasMessageContaining("left as it is");
        signal.emit();
        slot.reached();

        Background waiter = spawn(group::disconnectAndWait).parked();
        slot.release();
        assertThatThrownBy(waiter::join).hasMessageContaining("It is disconnected");
        assertThat(signal.connectionCount()).isZero();
    }
}
