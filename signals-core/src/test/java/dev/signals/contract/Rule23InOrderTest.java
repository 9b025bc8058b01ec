package dev.signals.contract;

import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.Overflow;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 23: no connection to {@code changed()} gets a value after a newer one. */
class Rule23InOrderTest extends Fixture {
    private final MutableProperty<Integer> level = new MutableProperty<>(0);

    @Test
    void aQueuedCallThatADirectOneHasOvertakenIsSkipped() {
        ManualLoop ui = new ManualLoop();
        level.changed().connect(new SignalObject(ui), got::add);
        level.map(String::valueOf).changed().connect(new SignalObject(ui), log::add);
        spawn(() -> level.set(1)).join();
        ui.runInside(() -> level.set(2));
        ui.runUntilIdle();
        assertThat(got).containsExactly(2);
        assertThat(log).containsExactly("2");
    }

    @Test
    void laterSlotsSkipAValueThatAnEarlierOneHasCorrected() {
        level.changed().connect(value -> level.set(Math.min(value, 10)));
        level.changed().connect(got::add);
        level.observe(value -> log.add("observed " + value));
        level.set(99);
        assertThat(got).containsExactly(10);
        assertThat(log).containsExactly("observed 0", "observed 10");
    }

    @Test
    void aSecondSetterLeavesItsEmitToTheFirstAndDoesNotWait() {
        Stall stall = stall();
        level.changed().connect(value -> stall.hold());
        level.changed().connect(got::add);
        Background first = spawn(() -> level.set(1));
        stall.reached();
        level.set(2);
        level.set(3);
        stall.release();
        first.join();
        assertThat(got).containsExactly(1, 3);
    }

    @Test
    void racingSettersLeaveEveryKindOfConnectionInOrderAndOnTheLastValue() {
        ManualLoop loop = new ManualLoop();
        ConnectOptions queued = as(ConnectionType.QUEUED);
        List<List<Integer>> seen = new ArrayList<>();
        for (ConnectOptions options : List.of(
                as(ConnectionType.DIRECT),
                as(ConnectionType.AUTO),
                queued,
                queued.conflated(),
                queued.bounded(3, Overflow.DROP_OLDEST),
                queued.throttled(Duration.ofSeconds(1)),
                queued.debounced(Duration.ofSeconds(1)))) {
            for (Property<Integer> property : List.of(level, level.map(value -> value))) {
                List<Integer> values = new ArrayList<>();
                seen.add(values);
                property.changed().connect(new SignalObject(loop), options, values::add);
            }
        }
        race(3, id -> range(1_000).forEach(i -> level.update(value -> value + 1)));
        loop.advance(Duration.ofSeconds(5));
        assertThat(seen)
                .allSatisfy(values ->
                        assertThat(values).isSorted().doesNotHaveDuplicates().endsWith(3_000));
    }
}
