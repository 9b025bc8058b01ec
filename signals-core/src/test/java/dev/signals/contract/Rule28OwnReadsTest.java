package dev.signals.contract;

import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableProperty;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import org.junit.jupiter.api.Test;

/** Rule 28: a function's inputs are what its own code reads. */
class Rule28OwnReadsTest extends Fixture {
    private final MutableProperty<Integer> other = new MutableProperty<>(0);

    private void assertAddsNoInput(Runnable action) {
        log.clear();
        got.clear();
        effect(() -> {
            log.add("ran");
            action.run();
        });
        assertThat(got).as("the other code has read the property").isNotEmpty();
        other.update(value -> value + 1);
        assertThat(log).containsExactly("ran");
    }

    private boolean readOther() {
        return got.add(other.get());
    }

    @Test
    void slotsOfEveryDirectKindAddNone() {
        MutableSignal<Integer> plain = new MutableSignal<>();
        plain.connect(value -> readOther());
        assertAddsNoInput(() -> plain.emit(1));

        MutableSignal<Integer> received = new MutableSignal<>();
        received.connect(new SignalObject(), value -> readOther());
        assertAddsNoInput(() -> received.emit(1));

        MutableSignal<Integer> viewed = new MutableSignal<>();
        viewed.filter(value -> readOther()).connect(value -> {});
        assertAddsNoInput(() -> viewed.emit(1));
    }

    @Test
    void whatRunsBecauseOfACloseAddsNone() {
        SignalObject parent = new SignalObject();
        parent.destroyed().connect(closed -> readOther());
        new SignalObject(parent) {
            @Override
            public void close() {
                readOther();
                super.close();
            }
        };
        assertAddsNoInput(parent::close);
    }

    @Test
    void toStringAddsNone() {
        Property<Boolean> derived = computed(this::readOther);
        assertAddsNoInput(() -> assertThat(other + " " + derived).isEqualTo("Property(0) Property(true)"));
    }

    @Test
    void theEffectGoesOnTrackingAfterASlotThatFails() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(raise(new IllegalStateException())::accept);
        effect(() -> {
            assertThatThrownBy(() -> signal.emit(1)).isInstanceOf(IllegalStateException.class);
            readOther();
        });
        other.set(1);
        assertThat(got).containsExactly(0, 1);
    }

    @Test
    void aSlotsOwnComputedStillHasItsInputs() {
        Property<Integer> doubled = other.map(value -> value * 2);
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(value -> got.add(computed(doubled::get).get()));
        assertAddsNoInput(() -> signal.emit(1));
        assertThat(doubled.get()).isEqualTo(2);
    }

    @Test
    void aRespondersReadsAreInputs() {
        MutableQuery<Integer, Integer> query = new MutableQuery<>();
        query.connect(factor -> factor * other.get());
        computed(() -> query.askAll(10).get(0)).observe(got::add);
        other.set(2);
        assertThat(got).containsExactly(0, 20);
    }
}
