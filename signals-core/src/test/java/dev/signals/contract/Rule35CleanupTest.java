package dev.signals.contract;

import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.Property.effectOwner;
import static dev.signals.Property.onCleanup;
import static dev.signals.Property.untracked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Fixture;
import dev.signals.support.Garbage;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Rule 35: clean-ups and the owner of a listener's call. */
class Rule35CleanupTest extends Fixture {
    private final MutableProperty<Integer> level = new MutableProperty<>(0);
    private final ManualLoop ui = new ManualLoop();

    private void register(int value) {
        log.add("call " + value);
        onCleanup(() -> log.add("first " + value));
        effectOwner().destroyed().connect(owner -> log.add("owner " + value));
        untracked(() -> {
            onCleanup(() -> log.add("second " + value));
            return null;
        });
    }

    @Test
    void theyRunOnceLastFirstBeforeTheNextCallAndAtTheEnd() {
        Property<Integer> tens = level.map(value -> value / 10);
        for (Supplier<Connection> kind : List.<Supplier<Connection>>of(
                () -> tens.observe(this::register), () -> effect(() -> register(tens.get())))) {
            level.set(0);
            log.clear();
            Connection listener = kind.get();
            level.set(1);
            level.set(10);
            listener.disconnect();
            listener.disconnect();
            assertThat(String.join(", ", log))
                    .isEqualTo("call 0, owner 0, second 0, first 0, call 1, owner 1, second 1, first 1");
        }
    }

    @Test
    void theyAreRefusedElsewhere() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(this::register);
        level.changed().connect(this::register);
        List<Runnable> misuses = List.of(
                Property::effectOwner,
                () -> effect(() -> computed(Property::effectOwner).get()),
                () -> effect(() -> signal.emit(1)),
                () -> effect(() -> onCleanup(Property::effectOwner)).disconnect(),
                () -> level.set(1));
        misuses.forEach(misuse -> assertThatThrownBy(misuse::run)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("works only in the code of an effect or an observer"));
    }

    @Test
    void theyAddNoInputAndOneThatThrowsStopsNeitherTheOthersNorTheCall() {
        MutableProperty<Integer> other = new MutableProperty<>(0);
        effect(() -> {
            got.add(level.get());
            onCleanup(() -> log.add("read " + other.get()));
            onCleanup(() -> {
                throw new ArithmeticException();
            });
        });
        assertThatThrownBy(() -> level.set(1)).isInstanceOf(ArithmeticException.class);
        other.set(1);
        assertThat(got).containsExactly(0, 1);
        assertThat(log).containsExactly("read 0");
    }

    @Test
    void aFirstCallThatFailsIsCleanedUp() {
        assertThatThrownBy(() -> level.observe(value -> {
                    register(value);
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        assertThat(log).endsWith("first 0");
    }

    @Test
    void anEndDuringACallWaitsForIt() {
        Stall stall = stall();
        Connection running = level.observe(value -> {
            onCleanup(() -> log.add("cleaned " + value));
            if (value == 1) {
                stall.hold();
                log.add("returned");
            }
        });
        Background setter = spawn(() -> level.set(1));
        stall.reached();
        running.disconnect();
        stall.release();
        setter.join();
        assertThat(log).containsExactly("cleaned 0", "returned", "cleaned 1");
    }

    @Test
    void theOwnerIsOnTheReceiversLoopAndEndsInnerEffects() {
        MutableProperty<Integer> inner = new MutableProperty<>(0);
        SignalObject view = new SignalObject(ui);
        level.observe(view, outer -> {
            assertThat(effectOwner().loop()).isSameAs(ui);
            effect(effectOwner(), () -> got.add(outer * 10 + inner.get()));
        });
        ui.runUntilIdle();
        inner.set(1);
        level.set(1);
        ui.runUntilIdle();
        assertThat(view.children()).hasSize(1);
        view.close();
        inner.set(2);
        assertThat(ui.runUntilIdle()).isZero();
        assertThat(got).containsExactly(0, 11);
    }

    @Test
    void aReceiverRunsTheCleanUpsOfAnEffectThatNothingElseHolds() {
        SignalObject view = new SignalObject();
        effect(view, () -> onCleanup(() -> log.add("cleaned")));
        Garbage.collect(new WeakReference<>(new Object()));
        view.close();
        assertThat(log).containsExactly("cleaned");
    }
}
