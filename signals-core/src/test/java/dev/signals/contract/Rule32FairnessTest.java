package dev.signals.contract;

import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** Rule 32: a listener with a receiver holds up neither its loop nor a setter. */
class Rule32FairnessTest extends Fixture {
    private final MutableProperty<Integer> progress = new MutableProperty<>(0);
    private final ManualLoop ui = new ManualLoop("ui");
    private final ManualLoop worker = new ManualLoop("worker");
    private final SignalObject view = new SignalObject(ui);

    private void stepElsewhere() {
        spawn(() -> progress.update(value -> value + 1)).join();
    }

    private List<Function<IntConsumer, Connection>> kinds() {
        return List.of(
                slot -> progress.observe(view, slot::accept),
                slot -> progress.map(value -> value).observe(view, slot::accept),
                slot -> effect(view, () -> slot.accept(progress.get())));
    }

    @Test
    void itRunsOnceInATaskWhoeverMakesItDueAgain() {
        for (Runnable step : List.<Runnable>of(this::stepElsewhere, () -> progress.update(value -> value + 1))) {
            for (var kind : kinds()) {
                progress.set(0);
                got.clear();
                try (Connection listener = kind.apply(value -> {
                    got.add(value);
                    if (value < 5) {
                        step.run();
                    }
                })) {
                    for (int task = 0; task <= 5; task++) {
                        ui.runOne();
                        assertThat(got).isEqualTo(range(task + 1));
                    }
                }
                ui.runUntilIdle();
            }
        }
    }

    @Test
    void aSetOnItsLoopRunsItOnceThoughAnotherThreadSetsMeanwhile() {
        for (var kind : kinds()) {
            progress.set(0);
            got.clear();
            try (Connection listener = kind.apply(value -> {
                got.add(value);
                if (value == 1 || value == 2) {
                    stepElsewhere();
                }
            })) {
                ui.runUntilIdle();
                ui.runInside(() -> progress.set(1));
                assertThat(got).containsExactly(0, 1);
                ui.runUntilIdle();
                assertThat(got).containsExactly(0, 1, 2, 3);
            }
        }
    }

    @Test
    void aSetterEvaluatesForItOnce() {
        MutableProperty<Integer> filter = new MutableProperty<>(0);
        Thread setter = Thread.currentThread();
        computed(() -> {
                    int shown = filter.get() + progress.get();
                    if (filter.get() > 0 && Thread.currentThread() == setter && !ui.isCurrent()) {
                        log.add("in the set");
                        stepElsewhere();
                    }
                    return shown;
                })
                .observe(view, got::add);
        filter.set(100);
        assertThat(log).hasSize(1);
        ui.runUntilIdle();
        assertThat(got).containsExactly(101);
    }

    @Test
    void aResultThatHasNotChangedQueuesNothing() {
        progress.map(value -> value / 100).observe(view, got::add);
        ui.runUntilIdle();
        range(100).forEach(progress::set);
        assertThat(ui.runUntilIdle()).isZero();
    }

    @Test
    void aBusyWriterOfAnotherPropertyInTheGraphDoesNotMakeAnEffectRunAgain() {
        MutableProperty<Integer> title = new MutableProperty<>(0);
        computed(() -> title.get() + progress.get()).get();
        Property<Integer> slow = computed(() -> {
            stepElsewhere();
            return title.get();
        });
        effect(() -> got.add(slow.get()));
        title.set(1);
        assertThat(got).containsExactly(0, 1);
        assertThat(progress.get()).isEqualTo(2);
    }

    @Test
    void anExchangeThroughQueuesMayHaveAnyLength() {
        MutableProperty<Integer> wanted = new MutableProperty<>(0);
        effect(new SignalObject(worker), () -> progress.set(wanted.get()));
        progress.observe(view, page -> wanted.set(Math.min(page + 1, 10_000)));
        while (ui.runUntilIdle() + worker.runUntilIdle() > 0) {
            assertThat(progress.get()).isLessThanOrEqualTo(10_000);
        }
        assertThat(progress.get()).isEqualTo(10_000);
    }

    @Test
    void aListenerThatSetsItsOwnInputForEverStillEndsInAnError() {
        Errors errors = errorsOf(ui);
        progress.observe(view, value -> progress.set(value + 1));
        while (ui.runOne()) {
            assertThat(progress.get()).isLessThan(1_000_000);
        }
        assertThat(errors.take().error()).hasMessageContaining("endless cycle");
    }

    /** Every order of the loops' calls, after each property has been set to another value. */
    @Test
    void aRingOfQueuedBindingsSettlesOnOneValue() {
        for (int seed = 0; seed < 2_000; seed++) {
            Random random = new Random(seed);
            int size = 3 + random.nextInt(2);
            List<ManualLoop> loops =
                    range(size).stream().map(i -> new ManualLoop()).toList();
            List<MutableProperty<Integer>> ring = loops.stream()
                    .map(loop -> new MutableProperty<>(new SignalObject(loop), 0))
                    .toList();
            boolean bothWays = random.nextBoolean();
            for (int i = 0; i < size; i++) {
                MutableProperty<Integer> next = ring.get((i + 1) % size);
                if (bothWays) {
                    next.bindBothWays(ConnectionType.QUEUED, ring.get(i));
                } else {
                    next.bind(ConnectionType.QUEUED, ring.get(i));
                }
            }
            for (int step = 1; step < 12 || loops.stream().anyMatch(loop -> loop.pendingCount() > 0); step++) {
                assertThat(step).as("steps with seed %d", seed).isLessThan(1_000);
                if (step < 12 && random.nextBoolean()) {
                    ring.get(random.nextInt(size)).set(step);
                } else {
                    loops.get(random.nextInt(size)).runOne();
                }
            }
            assertThat(ring)
                    .as("seed %d", seed)
                    .map(Property::get)
                    .containsOnly(ring.get(0).get());
        }
    }
}
