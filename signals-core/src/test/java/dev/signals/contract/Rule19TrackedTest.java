package dev.signals.contract;

import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.Property.untracked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.support.Fixture;
import org.junit.jupiter.api.Test;

/** Rule 19: a function's inputs are what its last run read. */
class Rule19TrackedTest extends Fixture {
    private final MutableProperty<Integer> a = new MutableProperty<>(1);
    private final MutableProperty<Integer> b = new MutableProperty<>(10);

    @Test
    void inputsFollowTheBranchTaken() {
        MutableProperty<Boolean> useA = new MutableProperty<>(true);
        effect(() -> got.add(useA.get() ? a.get() : b.get()));
        b.set(11);
        useA.set(false);
        a.set(2);
        b.set(12);
        assertThat(got).containsExactly(1, 11, 12);
    }

    @Test
    void aBranchThatAGuardHasTurnedOffDoesNotRun() {
        Property<Boolean> positive = a.map(value -> value > 0);
        Property<Integer> quotient = computed(() -> {
            log.add("divide by " + a.get());
            return 10 / a.get();
        });
        computed(() -> positive.get() ? quotient.get() : -1).observe(got::add);
        a.set(0);
        a.set(2);
        assertThat(got).containsExactly(10, -1, 5);
        assertThat(log).containsExactly("divide by 1", "divide by 2");
    }

    @Test
    void untrackedReadsAreFreshButAreNoInputs() {
        Property<Integer> doubled = b.map(value -> value * 2);
        effect(() -> got.add(untracked(doubled::get) + a.get()));
        b.set(20);
        a.set(2);
        assertThat(got).containsExactly(21, 42);
        assertThat(untracked(a::get)).isEqualTo(2);
    }

    @Test
    void setsUpdatesAndNewListenersInsideAnEffectAddNoInputs() {
        MutableProperty<Integer> copy = new MutableProperty<>(0);
        effect(() -> {
            log.add("outer");
            b.update(value -> value + 1);
            copy.bind(a);
            a.observe(value -> got.add(b.get()));
        });
        b.set(0);
        a.set(2);
        assertThat(log).containsExactly("outer");
        assertThat(got).containsExactly(11, 0);
        assertThat(copy.get()).isEqualTo(2);
    }
}
