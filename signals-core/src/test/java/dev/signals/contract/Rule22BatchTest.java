package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.support.Fixture;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 22: batches are atomic. */
class Rule22BatchTest extends Fixture {
    private final MutableProperty<Integer> a = new MutableProperty<>(0);
    private final MutableProperty<Integer> b = new MutableProperty<>(0);
    private final Property<Integer> sum = computed(() -> a.get() + b.get());

    private void elsewhere(Runnable action) {
        spawn(action::run).join();
    }

    @Test
    void writesAreTheThreadsOwnUntilTheOutermostBlockEnds() {
        sum.observe(got::add);
        batch(() -> {
            a.set(1);
            batch(() -> b.set(2));
            assertThat(List.of(a.get(), b.get(), sum.get())).containsExactly(1, 2, 3);
            elsewhere(() -> assertThat(List.of(a.get(), b.get(), sum.get())).containsOnly(0));
            assertThat(got).containsExactly(0);
        });
        assertThat(got).containsExactly(0, 3);
    }

    @Test
    void writesTakeEffectEvenIfTheBlockThrows() {
        RuntimeException inSlot = new IllegalStateException("slot");
        a.changed().connect(raise(inSlot)::accept);
        assertThatThrownBy(() -> batch(() -> {
                    a.set(1);
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class)
                .hasSuppressedException(inSlot);
        elsewhere(() -> assertThat(a.get()).isOne());
    }

    @Test
    void onlyAPropertyThatEndsUnequalEmitsAndOnlyOnce() {
        a.changed().connect(value -> log.add("a " + value + " with b " + b.get()));
        b.changed().connect(value -> log.add("b " + value));
        batch(() -> {
            a.set(1);
            b.set(1);
            a.set(2);
            b.set(0);
        });
        assertThat(log).containsExactly("a 2 with b 0");
    }

    @Test
    void afterAnotherThreadsWriteASetWinsAndAnUpdateRunsAgain() {
        batch(() -> {
            log.add("block");
            a.set(0);
            b.update(value -> value + 1);
            b.update(value -> value * 2);
            elsewhere(() -> {
                a.set(7);
                b.set(10);
            });
        });
        assertThat(List.of(a.get(), b.get())).containsExactly(0, 22);
        assertThat(log).containsExactly("block");
    }

    @Test
    void anUpdateThatFailsWhenRunAgainLeavesItsPropertyAlone() {
        b.set(1);
        assertThatThrownBy(() -> batch(() -> {
                    a.set(5);
                    b.update(value -> 10 / value);
                    elsewhere(() -> b.set(0));
                }))
                .isInstanceOf(ArithmeticException.class);
        assertThat(List.of(a.get(), b.get())).containsExactly(5, 0);
    }

    @Test
    void aPlainSignalIsNotHeldBack() {
        MutableSignal<String> signal = new MutableSignal<>();
        signal.connect(log::add);
        a.changed().connect(value -> log.add("changed"));
        batch(() -> {
            a.set(1);
            signal.emit("plain");
        });
        assertThat(log).containsExactly("plain", "changed");
    }

    @Test
    void listenersMadeInsideStartWithTheFinalState() {
        MutableProperty<Integer> copy = new MutableProperty<>(0);
        batch(() -> {
            a.set(1);
            sum.observe(got::add);
            effect(() -> log.add("effect " + a.get()));
            a.observe(got::add).disconnect();
            copy.bind(sum);
            assertThat(copy.get()).isOne();
            a.set(0);
        });
        assertThat(got).containsExactly(0);
        assertThat(log).containsExactly("effect 0");
        assertThat(copy.get()).isZero();
    }

    @Test
    void anEffectMayReadComputedsInsideItsOwnBatch() {
        effect(() -> batch(() -> {
            a.set(1);
            got.add(sum.get());
        }));
        b.set(2);
        assertThat(got).containsExactly(1, 3);
    }
}
