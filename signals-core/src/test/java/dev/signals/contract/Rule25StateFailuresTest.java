package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.Property.untracked;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Rule 25: failures and cycles in derived state. */
class Rule25StateFailuresTest extends Fixture {
    private final MutableProperty<Integer> divisor = new MutableProperty<>(1);
    private final Property<Integer> quotient = computed(() -> {
        log.add("ran");
        return 10 / divisor.get();
    });

    @Test
    void anExceptionIsKeptUntilAnInputChanges() {
        divisor.set(0);
        Throwable first = catchThrowable(quotient::get);
        assertThat(first).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(quotient.map(value -> value)::get).isSameAs(first);
        assertThat(quotient).asString().startsWith("Property(failed");
        assertThat(log).hasSize(1);
        divisor.set(2);
        assertThat(quotient.get()).isEqualTo(5);
    }

    @Test
    void anErrorIsNotKept() {
        AtomicBoolean broken = new AtomicBoolean();
        Property<Integer> fragile = divisor.map(value -> {
            assertThat(broken).isFalse();
            return value;
        });
        fragile.observe(got::add);
        broken.set(true);
        assertThatThrownBy(() -> divisor.set(2)).isInstanceOf(AssertionError.class);
        broken.set(false);
        assertThat(fragile.get()).isEqualTo(2);
        divisor.set(3);
        assertThat(got).containsExactly(1, 3);
    }

    @Test
    void aFailedComputedEmitsNothingAndTheSetThrowsAfterTheOtherListenersHaveRun() {
        quotient.changed().connect(got::add);
        quotient.observe(got::add);
        divisor.map(String::valueOf).observe(log::add);
        assertThatThrownBy(() -> divisor.set(0))
                .isInstanceOf(ArithmeticException.class)
                .hasNoSuppressedExceptions();
        assertThat(log).endsWith("0");
        assertThat(got).containsExactly(10);
        divisor.set(1);
        assertThat(got).containsExactly(10, 10, 10);
    }

    @Test
    void onAReceiversLoopTheFailureGoesToTheErrorHandler() {
        ManualLoop ui = new ManualLoop();
        Errors errors = errorsOf(ui);
        quotient.observe(new SignalObject(ui), got::add);
        effect(new SignalObject(ui), () -> got.add(quotient.get()));
        divisor.set(0);
        ui.runUntilIdle();
        range(2).forEach(i -> assertThat(errors.take().error()).isInstanceOf(ArithmeticException.class));
        divisor.set(2);
        ui.runUntilIdle();
        assertThat(got).containsExactly(5, 5);
    }

    @Test
    void aFirstCallThatThrowsLeavesNothingButALaterOneKeepsTheEffect() {
        effect(() -> got.add(10 / divisor.get()));
        assertThatThrownBy(() -> divisor.set(0)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> quotient.observe(got::add)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> effect(() -> got.add(quotient.get()))).isInstanceOf(ArithmeticException.class);
        divisor.set(2);
        assertThat(got).containsExactly(10, 5);
    }

    @Test
    void aComputedThatReadsItselfNamesThePathAndRecovers() {
        SignalObject sheet = new SignalObject();
        sheet.setObjectName("sheet");
        AtomicReference<Property<Integer>> second = new AtomicReference<>();
        Property<Integer> first =
                computed(sheet, () -> divisor.get() == 0 ? second.get().get() : divisor.get());
        second.set(first.map(value -> value + 1));
        second.get().observe(got::add);
        assertThatThrownBy(() -> divisor.set(0))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("reads itself", "'sheet'", "Rule25StateFailuresTest");
        assertThatThrownBy(first::get).hasMessageContaining("reads itself");
        divisor.set(5);
        assertThat(first.get()).isEqualTo(5);
        assertThat(got).containsExactly(2, 6);

        assertThatThrownBy(() -> batch(() -> {
                    divisor.set(0);
                    first.get();
                }))
                .hasMessageContaining("reads itself");
        divisor.set(6);
        assertThat(got).endsWith(7);
    }

    @Test
    void aComputedThatSetsIsRefusedAndRecovers() {
        MutableProperty<Integer> target = new MutableProperty<>(0);
        Property<Integer> impure = divisor.map(value -> value == 1 ? untracked(() -> target.update(old -> 9)) : value);
        assertThatThrownBy(impure::get)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("must be pure", "Rule25StateFailuresTest");
        assertThat(target.get()).isZero();
        divisor.set(2);
        assertThat(impure.get()).isEqualTo(2);
    }

    @Test
    void anEndlessCycleOfAnyKindEndsInAnErrorThatNamesIt() {
        SignalObject owner = new SignalObject();
        owner.setObjectName("counter");
        List<BiConsumer<Property<Integer>, Consumer<Integer>>> kinds = List.of(
                (property, slot) -> property.changed().connect(slot::accept),
                (property, slot) -> property.observe(slot::accept),
                (property, slot) -> property.observe(owner, slot::accept),
                (property, slot) -> property.map(value -> value).changed().connect(slot::accept),
                (property, slot) -> effect(() -> slot.accept(property.get())),
                (property, slot) -> effect(owner, () -> batch(() -> slot.accept(property.get()))));
        for (var kind : kinds) {
            for (int branches = 1; branches <= 2; branches++) {
                MutableProperty<Integer> count = new MutableProperty<>(owner, 0);
                count.observe(got::add);
                range(branches)
                        .forEach(i -> kind.accept(count, value -> {
                            if (value > 0) {
                                count.update(old -> old + 1);
                            }
                        }));
                assertThatThrownBy(() -> count.set(1))
                        .isInstanceOf(StackOverflowError.class)
                        .hasMessageContainingAll("endless cycle", "'counter'");
                assertThat(got).endsWith(count.get());
                count.set(-1);
                assertThat(got).endsWith(-1);
            }
        }
    }

    @Test
    void aPropertyStaysUsableAfterAnOverflowInACycleOfPlainSignals() {
        quotient.observe(got::add);
        MutableProperty<Integer> plain = new MutableProperty<>(0);
        plain.observe(value -> log.add("plain " + value));
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(depth -> {
            divisor.set(1 + depth % 2);
            plain.set(depth);
            signal.emit(depth + 1);
        });
        for (int i = 0; i < 3; i++) {
            assertThatThrownBy(() -> signal.emit(0)).isInstanceOf(StackOverflowError.class);
            spawn(() -> {
                        divisor.set(5);
                        plain.set(-1);
                    })
                    .join();
            assertThat(got).endsWith(2);
            assertThat(log).endsWith("plain -1");
        }
    }

    @Test
    void nullArgumentsAreNamed() {
        assertThatThrownBy(() -> computed(null)).hasMessage("function must not be null");
        assertThatThrownBy(() -> computed(null, () -> 1)).hasMessage("owner must not be null");
        assertThatThrownBy(() -> divisor.map(null)).hasMessage("function must not be null");
        assertThatThrownBy(() -> batch(null)).hasMessage("block must not be null");
        assertThatThrownBy(() -> untracked(null)).hasMessage("block must not be null");
        assertThatThrownBy(() -> effect(null)).hasMessage("action must not be null");
        assertThatThrownBy(() -> effect(null, () -> {})).hasMessage("receiver must not be null");
        assertThatThrownBy(() -> divisor.observe(null)).hasMessage("slot must not be null");
    }
}
