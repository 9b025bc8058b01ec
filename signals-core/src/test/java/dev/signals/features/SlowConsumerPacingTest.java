package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;

/** Throttling and debouncing when time passes but the consumer does not run. */
class SlowConsumerPacingTest extends Fixture {
    private final ManualLoop time = new ManualLoop();
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final SignalObject receiver = new SignalObject(Loop.serial(tasks::add, time.clock()));
    private final MutableSignal<Integer> signal = new MutableSignal<>();

    private void emitEach(int millisApart, Integer... values) {
        for (int value : values) {
            signal.emit(value);
            time.advance(ofMillis(millisApart));
        }
    }

    private void runConsumer() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
    }

    @Test
    void aDebounceKeepsEachValueThatSettled() {
        Connection connection = signal.connect(receiver, as(AUTO).debounced(ofMillis(10)), got::add);
        emitEach(1, 0);
        emitEach(20, 1, 2, 3);
        runConsumer();
        assertThat(got).containsExactly(1, 2, 3);
        assertThat(connection.droppedCount()).isOne();
    }

    @Test
    void aThrottleBuildsNoBacklog() {
        signal.connect(receiver, as(AUTO).throttled(ofMillis(10)), got::add);
        emitEach(6, 1, 2, 3, 4, 5, 6);
        runConsumer();
        assertThat(got).containsExactly(1, 6);
    }

    @Test
    void aFirstOnlyThrottleDropsAndCountsTheRestOfEachInterval() {
        Connection connection = signal.connect(receiver, as(AUTO).throttledFirst(ofMillis(10)), got::add);
        emitEach(4, 0, 4, 8, 12, 16);
        time.advance(ofMillis(100));
        runConsumer();
        assertThat(got).containsExactly(0, 12);
        assertThat(connection.droppedCount()).isEqualTo(3);
        assertThatThrownBy(() -> as(AUTO).throttledFirst(Duration.ZERO)).hasMessageContaining("interval");
    }

    @Test
    void aStackOverflowElsewhereLetsNothingThrough() {
        signal.connect(receiver, as(AUTO).throttled(ofMillis(10)), got::add);
        signal.emit(1);
        MutableSignal0 endless = new MutableSignal0();
        endless.connect(endless::emit);
        assertThatThrownBy(endless::emit).isInstanceOf(StackOverflowError.class);
        signal.emit(2);
        runConsumer();
        assertThat(got).containsExactly(1);
    }
}
