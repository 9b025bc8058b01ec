package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Arity;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Wire;
import dev.signals.testing.ManualLoop;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Throttled and debounced connections, in virtual time. */
class PacedTest extends Fixture {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject sender = new SignalObject();
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);

    private Connection connect(ConnectOptions options) {
        return signal.connect(
                receiver,
                options,
                value -> log.add(value + " at " + loop.elapsed().toMillis()));
    }

    /** Emits each number at that many milliseconds. */
    private void emitAt(int... times) {
        for (int time : times) {
            loop.advance(ofMillis(time).minus(loop.elapsed()));
            signal.emit(time);
        }
    }

    @Test
    void aThrottlePassesTheFirstAtOnceAndThenTheLatestOfEachInterval() {
        Connection connection = connect(as(AUTO).throttled(ofMillis(10)));
        emitAt(0, 3, 6, 12, 15, 50);
        loop.advance(ofMillis(100));
        assertThat(log).containsExactly("0 at 0", "6 at 10", "15 at 20", "50 at 50");
        assertThat(connection.droppedCount()).isEqualTo(2);
    }

    @Test
    void aDebouncePassesAValueThatNoneFollows() {
        Connection connection = connect(as(AUTO).debounced(ofMillis(10)));
        emitAt(0, 9, 18, 40);
        loop.advance(ofMillis(100));
        assertThat(log).containsExactly("18 at 28", "40 at 50");
        assertThat(connection.droppedCount()).isEqualTo(2);
    }

    @Test
    void aHeldValueOutlivesTheSender() {
        connect(as(AUTO).throttled(ofMillis(10)));
        connect(as(AUTO).debounced(ofMillis(10)));
        emitAt(0, 1);
        sender.close();
        loop.advance(ofMillis(100));
        assertThat(log).containsExactly("0 at 0", "1 at 10", "1 at 11");
    }

    @Test
    void aHeldValueEndsWithItsConnection() {
        Connection throttled = connect(as(AUTO).throttled(ofMillis(10)));
        connect(as(AUTO).debounced(ofMillis(10)));
        emitAt(0, 1);
        throttled.disconnect();
        receiver.close();
        loop.advance(ofMillis(100));
        assertThat(log).containsExactly("0 at 0");
    }

    @Test
    void aHeldValueFollowsAMove() {
        ManualLoop other = new ManualLoop();
        signal.connect(receiver, as(AUTO).debounced(ofMillis(10)), value -> log.add("moved " + other.isCurrent()));
        signal.emit(1);
        loop.runInside(() -> receiver.moveTo(other));
        loop.advance(ofMillis(10));
        other.advance(ofMillis(10));
        assertThat(log).containsExactly("moved true");
    }

    @Test
    void aSingleShotDeliversItsOneValue() {
        connect(as(AUTO).debounced(ofMillis(10)).singleShot());
        connect(as(AUTO).throttled(ofMillis(10)).singleShot());
        emitAt(0, 1);
        loop.advance(ofMillis(100));
        assertThat(log).containsExactly("0 at 0", "0 at 10");
    }

    @EveryLoopAndArity
    void theLastValueArrivesAndTheRestAreCountedInRealTime(LoopKind kind, Arity arity) {
        SignalObject remote = new SignalObject(open(kind));
        for (ConnectOptions options : List.of(as(AUTO).throttled(ofMillis(1)), as(AUTO).debounced(ofMillis(1)))) {
            Wire<?> wire = arity.signal();
            Connection connection = wire.connect(remote, options, got::add);
            range(200).forEach(wire::emit);
            until("all are accounted for", () -> got.size() + connection.droppedCount() == 200);
            assertThat(got).isSorted().endsWith(arity.carried(199).get(0));
            got.clear();
        }
    }
}
