package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import org.junit.jupiter.api.Test;

/** Rule 38: lenses, a property's own equality, and pairs of changes. */
class Rule38LensesTest extends Fixture {
    private record Point(int x, int y) {}

    private final SignalObject owner = new SignalObject();
    private final MutableProperty<Point> point = new MutableProperty<>(owner, new Point(0, 0));
    private final MutableProperty<Integer> x = point.lens(Point::x, (old, value) -> new Point(value, old.y()));
    private final MutableProperty<Integer> y = point.lens(Point::y, (old, value) -> new Point(old.x(), value));

    @Test
    void aLensReadsAsAComputedAndSetsItsSource() {
        MutableProperty<Integer> tens = x.lens(value -> value / 10, (old, value) -> value * 10 + old % 10);
        x.changed().connect(got::add);
        x.set(3);
        y.set(1);
        assertThat(tens.update(value -> value + 2)).isEqualTo(2);
        assertThat(point.get()).isEqualTo(new Point(23, 1));
        owner.close();
        x.set(4);
        assertThat(got).containsExactly(3, 23);
        assertThatThrownBy(computed(() -> x.update(value -> 0))::get).hasMessageContaining("must be pure");
    }

    @Test
    void racingSetsOfTwoPartsLoseNothing() {
        race(
                2,
                id -> range(2_000).forEach(i -> {
                    if (id == 0) {
                        x.update(value -> value + 1);
                    } else {
                        batch(() -> y.set(i + 1));
                    }
                }));
        assertThat(point.get()).isEqualTo(new Point(2_000, 2_000));
    }

    @Test
    void aLensCanBeBoundWithoutAnEcho() {
        MutableProperty<String> text = new MutableProperty<>("");
        text.bindBothWays(x, String::valueOf, Integer::valueOf);
        text.set("007");
        y.set(1);
        assertThat(text.get()).isEqualTo("007");
        batch(() -> {
            text.set("08");
            y.set(2);
        });
        assertThat(text.get() + " " + point.get()).isEqualTo("08 " + new Point(8, 2));
        point.set(new Point(9, 9));
        assertThat(text.get()).isEqualTo("9");
    }

    @Test
    void aCoarserEqualityHidesChanges() {
        MutableProperty<String> name = MutableProperty.withEquality("ann", String::equalsIgnoreCase);
        name.observe(log::add);
        Property.computedWithEquality(x::get, (old, fresh) -> old / 10 == fresh / 10)
                .map(value -> value)
                .observe(got::add);
        name.set("ANN");
        batch(() -> name.set("Ann"));
        x.set(5);
        x.set(15);
        assertThat(log).containsExactly("ann");
        assertThat(got).containsExactly(0, 15);
    }

    @Test
    void aFinerOneIsNotOverruledByEquals() {
        MutableProperty<Point> exact = MutableProperty.withEquality(new Point(0, 0), (old, fresh) -> old == fresh);
        exact.observe(value -> log.add("observer"));
        exact.changed().connect(value -> log.add("slot"));
        exact.observeChanges((old, fresh) -> log.add("pair"));
        effect(() -> log.add("effect " + exact.get().x()));
        log.clear();
        exact.set(new Point(0, 0));
        assertThat(log).containsExactly("observer", "slot", "pair", "effect 0");
    }

    @Test
    void pairsStartAtAChangeAndFromWhatWasLastSeen() {
        ManualLoop ui = new ManualLoop();
        x.observeChanges(new SignalObject(ui), (old, fresh) -> log.add(old + ">" + fresh));
        x.set(1);
        x.set(2);
        ui.runUntilIdle();
        x.set(3);
        ui.runUntilIdle();
        assertThat(log).containsExactly("0>2", "2>3");
    }
}
