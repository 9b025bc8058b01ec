package dev.signals.contract;

import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.support.ChildJvm;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/** Rule 33: after an {@code Error}, no lock stays held and listeners go on; and views keep rule 23. */
class Rule33RecoveryTest extends Fixture {
    private final MutableProperty<Integer> level = new MutableProperty<>(0);
    private final MutableProperty<Integer> mode = new MutableProperty<>(0);

    @Test
    void listenersRecoverWhenAnInputThatLedToAnErrorChanges() {
        Property<Integer> text = computed(() -> {
            assertThat(level.get() == 0 || mode.get() > 0).isTrue();
            return level.get() == 0 ? 0 : mode.get();
        });
        text.observe(got::add);
        text.map(value -> value).changed().connect(got::add);
        effect(() -> got.add(text.get()));
        got.clear();
        assertThatThrownBy(() -> level.set(1)).isInstanceOf(AssertionError.class);
        mode.set(7);
        assertThat(got).containsExactly(7, 7, 7);
    }

    @Test
    void aFunctionThatFailsBeforeItsFirstReadKeepsItsInputs() {
        AtomicBoolean broken = new AtomicBoolean();
        IntSupplier fragile = () -> {
            assertThat(broken).isFalse();
            return level.get();
        };
        computed(fragile::getAsInt).observe(got::add);
        effect(() -> got.add(fragile.getAsInt()));
        broken.set(true);
        assertThatThrownBy(() -> level.set(1)).isInstanceOf(AssertionError.class);
        broken.set(false);
        level.set(2);
        assertThat(got).containsExactly(0, 0, 2, 2);
    }

    @Test
    void aKeptExceptionDoesNotCollectTheFailuresOfLaterSets() {
        Property<Integer> broken = computed(() -> 1 / mode.get());
        effect(() -> got.add(level.get() > 0 ? broken.get() : 0));
        level.observe(value -> Objects.checkIndex(value, 1));
        range(100).forEach(i -> assertThatThrownBy(() -> level.set(i + 1)).isInstanceOf(RuntimeException.class));
        assertThat(catchThrowable(broken::get).getSuppressed()).hasSize(1);
    }

    @Test
    void aSlotThatAlwaysOverflowsIsNotCalledForEver() {
        level.observe(value -> {
            if (value == 1) {
                log.add("called");
                descend(Integer.MAX_VALUE, () -> {});
            }
        });
        level.observe(got::add);
        assertThatThrownBy(() -> level.set(1)).isInstanceOf(StackOverflowError.class);
        assertThat(log).hasSize(2);
        assertThat(got).containsExactly(0, 1);
    }

    @Test
    void listenersEndOnTheLastValueThatACycleOfSignalsHasSet() {
        AtomicInteger shown = new AtomicInteger();
        level.map(value -> value).observe(value -> descend(20, () -> shown.set(value)));
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(depth -> {
            level.set(depth);
            signal.emit(depth + 1);
        });
        for (int i = 0; i < 5; i++) {
            assertThatThrownBy(() -> signal.emit(0)).isInstanceOf(StackOverflowError.class);
            assertThat(shown).hasValue(level.get());
        }
    }

    /** Where an overflow strikes depends on what has been compiled, so this runs in new JVMs, with and without a compiler. */
    @Test
    void anOverflowAtEveryDepthOfEachOperationLeavesTheGraphWorking() throws Exception {
        for (String compiler : List.of("-Xint", "-XX:TieredStopAtLevel=1")) {
            assertThat(ChildJvm.run(OverflowMain.class, compiler)).contains("recovered");
        }
    }

    private static void descend(int frames, Runnable action) {
        if (frames == 0) {
            action.run();
        } else {
            descend(frames - 1, action);
        }
    }

    @Test
    void aViewSkipsAValueThatASlotHasCorrected() {
        Signal<Integer> changed = level.changed();
        for (Signal<Integer> view : List.of(
                changed.filter(value -> value > 0),
                changed.map(value -> value).map(value -> value),
                Signal.merge(changed, mode.changed()).filter(value -> true))) {
            level.set(0);
            got.clear();
            List<Connection> all =
                    List.of(view.connect(value -> level.set(Math.min(value, 100))), view.connect(got::add));
            level.set(150);
            assertThat(got).containsExactly(100);
            all.forEach(Connection::disconnect);
        }
    }

    @Test
    void aMergedViewSkipsOnlyWhatTheSamePropertyHasOvertaken() {
        ManualLoop ui = new ManualLoop();
        Signal<Integer> both = Signal.merge(level.changed(), mode.changed());
        both.connect(value -> mode.set(value == 1 ? 20 : mode.get()));
        both.map(value -> value).connect(new SignalObject(ui), got::add);
        level.set(1);
        ui.runInside(() -> mode.set(30));
        ui.runUntilIdle();
        assertThat(got).containsExactly(30, 1);
    }
}
