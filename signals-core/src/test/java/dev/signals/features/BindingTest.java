package dev.signals.features;

import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Bindings that are corrected, chained, raced, or run on loops. */
class BindingTest extends Fixture {
    private final ManualLoop ui = new ManualLoop("ui");
    private final ManualLoop io = new ManualLoop("io");
    private final MutableProperty<Integer> shown = new MutableProperty<>(new SignalObject(ui), 0);
    private final MutableProperty<Integer> stored = new MutableProperty<>(new SignalObject(io), 150);

    private void settle() {
        for (int turns = 0; ui.runUntilIdle() + io.runUntilIdle() > 0; turns++) {
            assertThat(turns).as("turns of the loops").isLessThan(5);
        }
    }

    @Test
    void aCorrectionOfTheFirstCopyReachesBothSides() {
        shown.changed().connect(value -> shown.set(Math.min(value, 100)));
        shown.bindBothWays(stored);
        assertThat(List.of(shown.get(), stored.get())).containsOnly(100);
    }

    @Test
    void aLongChainSettlesInBothDirections() {
        MutableProperty<Integer> end = shown;
        for (int i = 0; i < 20_000; i++) {
            MutableProperty<Integer> next = new MutableProperty<>(0);
            next.bindBothWays(end, value -> value + 1, value -> value - 1);
            end = next;
        }
        shown.set(1);
        assertThat(end.get()).isEqualTo(20_001);
        end.set(0);
        assertThat(shown.get()).isEqualTo(-20_000);
    }

    @Test
    void aLongRingThatNeverAgreesSettles() {
        List<MutableProperty<Integer>> ring =
                range(100).stream().map(MutableProperty::new).toList();
        range(100).forEach(i -> ring.get((i + 1) % 100).bind(ring.get(i), value -> value + 1));
        ring.get(0).set(1000);
        assertThat(List.of(ring.get(0).get(), ring.get(99).get())).containsExactly(1000, 1099);
    }

    @Test
    void aSetDuringTheFirstCopyIsNotLost() {
        for (Property<Integer> source : List.of(stored, stored.map(value -> value))) {
            AtomicBoolean first = new AtomicBoolean(true);
            try (Connection unused = shown.bind(source, value -> {
                if (first.getAndSet(false)) {
                    spawn(() -> stored.update(old -> old + 1)).join();
                }
                return value;
            })) {
                assertThat(shown.get()).isEqualTo(stored.get());
            }
        }
    }

    @Test
    void aSecondBindingAddsToTheFirstAndASetEndsNeither() {
        MutableProperty<Integer> other = new MutableProperty<>(7);
        shown.changed().connect(got::add);
        shown.bind(stored);
        shown.bind(other);
        shown.set(1);
        stored.set(2);
        other.set(3);
        assertThat(got).containsExactly(150, 7, 1, 2, 3);
    }

    @Test
    void anAutoBindingSetsOnItsOwnersLoop() {
        shown.changed().connect(value -> log.add(value + " " + ui.isCurrent()));
        shown.bind(ConnectionType.AUTO, stored.map(value -> value + 1));
        assertThat(log).isEmpty();
        settle();
        stored.set(1);
        stored.set(2);
        settle();
        ui.runInside(() -> stored.set(3));
        assertThat(log).containsExactly("151 true", "3 true", "4 true");
    }

    @Test
    void twoLoopsThatSetBothSidesAtOnceAgree() {
        shown.changed().connect(value -> assertThat(ui.isCurrent()).isTrue());
        stored.changed().connect(value -> assertThat(io.isCurrent()).isTrue());
        shown.bindBothWays(ConnectionType.QUEUED, stored);
        settle();
        assertThat(shown.get()).isEqualTo(150);
        ui.runInside(() -> shown.set(1));
        io.runInside(() -> stored.set(2));
        settle();
        assertThat(shown.get()).isEqualTo(stored.get()).isIn(1, 2);
    }

    @Test
    void aLateEchoRewritesNeitherALossyNorANewerValue() {
        MutableProperty<String> text = new MutableProperty<>(new SignalObject(ui), "");
        text.bindBothWays(ConnectionType.AUTO, stored, String::valueOf, Integer::valueOf);
        settle();
        text.set("01");
        io.runUntilIdle();
        text.set("007");
        settle();
        assertThat(text.get()).isEqualTo("007");
        assertThat(stored.get()).isEqualTo(7);
    }

    @Test
    void typesThatCannotWorkAreRefused() {
        assertThatThrownBy(() -> shown.bind(ConnectionType.BLOCKING_QUEUED, stored))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Use AUTO or QUEUED");
        assertThatThrownBy(() -> shown.bindBothWays(ConnectionType.QUEUED, new MutableProperty<>(1)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("no owner");
        assertThat(shown.changed().connectionCount() + stored.changed().connectionCount())
                .isZero();
    }
}
