package dev.signals.contract;

import static dev.signals.Property.computed;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 18: a computed is lazy, and is never stale. */
class Rule18FreshTest extends Fixture {
    private final MutableProperty<Integer> source = new MutableProperty<>(1);

    @Test
    void theFunctionFirstRunsWhenItIsReadOrObserved() {
        Property<Boolean> read = source.map(got::add);
        Property<Boolean> connected = source.map(value -> log.add("ran"));
        source.set(2);
        assertThat(connected.changed().connectionCount()).isZero();
        assertThat(got).isEmpty();
        assertThat(log).isEmpty();

        read.get();
        connected.changed().connect(value -> {});
        assertThat(got).containsExactly(2);
        assertThat(log).containsExactly("ran");
    }

    @Test
    void anotherThreadSeesASetWhoseListenersHaveNotFinished() {
        Property<Integer> doubled = source.map(value -> value * 2);
        doubled.observe(got::add);
        Stall stall = stall();
        source.changed().connect(value -> stall.hold());
        Background setter = spawn(() -> source.set(2));
        stall.reached();
        assertThat(doubled.get()).isEqualTo(4);
        stall.release();
        setter.join();
        assertThat(got).containsExactly(2, 4);
    }

    @Test
    void blockedAndClosedOwnersSilenceOnlyTheChangeSignals() {
        SignalObject owner = new SignalObject();
        MutableProperty<Integer> owned = new MutableProperty<>(owner, 1);
        Property<Integer> doubled = computed(owner, () -> owned.get() * 2);
        doubled.changed().connect(value -> log.add("changed " + value));
        doubled.observe(got::add);
        owned.set(2);
        owner.blockSignals(true);
        owned.set(3);
        assertThat(doubled.get()).isEqualTo(6);
        owner.blockSignals(false);
        owner.close();
        owned.set(4);
        assertThat(doubled.get()).isEqualTo(8);
        assertThat(got).containsExactly(2, 4, 6, 8);
        assertThat(log).containsExactly("changed 4");
    }

    @Test
    void eachRacingThreadReadsItsOwnSet() {
        MutableProperty<Integer> other = new MutableProperty<>(0);
        Property<List<Integer>> both = computed(() -> List.of(source.get(), other.get()));
        both.observe(value -> {});
        race(
                2,
                id -> range(5_000).forEach(i -> {
                    (id == 0 ? source : other).set(i);
                    assertThat(both.get().get(id)).isEqualTo(i);
                }));
    }

    @Test
    void valuesMayBeNull() {
        Property<String> text = source.map(value -> value == 1 ? null : "some");
        text.map(String::valueOf).observe(log::add);
        source.set(2);
        source.set(1);
        assertThat(log).containsExactly("null", "some", "null");
    }
}
