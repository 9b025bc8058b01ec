package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Rule 31: a batch changes when others see its sets, and not what they do. */
class Rule31BatchOutcomeTest extends Fixture {
    private final SignalObject owner = new SignalObject();
    private final MutableProperty<Integer> state = new MutableProperty<>(owner, 0);
    private final MutableProperty<Integer> field = new MutableProperty<>(0);

    private record Point(int x, int y) {}

    @Test
    void anEditAfterASelectionIsKept() {
        for (Property<Integer> selected : List.of(state, state.map(value -> value))) {
            for (Consumer<Runnable> together : List.<Consumer<Runnable>>of(
                    Property::batch, run -> effect(run).close())) {
                try (Connection binding = field.bind(selected)) {
                    together.accept(() -> {
                        state.update(value -> value + 1);
                        field.update(value -> value + 100);
                    });
                    assertThat(field.get()).isEqualTo(state.get() + 100);
                    state.update(value -> value + 1);
                    assertThat(field.get()).isEqualTo(state.get());
                }
            }
        }
    }

    @Test
    void twoFieldsThatAreBoundToPartsOfOneValueAreBothKept() {
        MutableProperty<Point> point = new MutableProperty<>(new Point(0, 0));
        state.bindBothWays(point, Point::x, x -> new Point(x, point.get().y()));
        field.bindBothWays(point, Point::y, y -> new Point(point.get().x(), y));
        point.changed().connect(value -> log.add(value.x() + "," + value.y()));
        batch(() -> {
            state.set(1);
            field.set(2);
        });
        assertThat(log).containsExactly("1,2");
        assertThat(List.of(state.get(), field.get())).containsExactly(1, 2);
    }

    @Test
    void aBoundComputedStillRunsOnce() {
        field.bind(computed(() -> {
            log.add("ran");
            return state.get();
        }));
        batch(() -> range(10).forEach(state::set));
        assertThat(log).hasSize(2);
        assertThat(field.get()).isEqualTo(9);
    }

    @Test
    void aConversionMayFailOnTheWay() {
        field.bind(state, value -> 100 / (value - 5));
        batch(() -> range(10).forEach(state::set));
        assertThat(field.get()).isEqualTo(25);
        assertThatThrownBy(() -> batch(() -> state.set(5))).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void aSetBeforeACloseIsDelivered() {
        for (Consumer<Runnable> together : List.<Consumer<Runnable>>of(Property::batch, Property::effect)) {
            got.clear();
            SignalObject job = new SignalObject();
            MutableProperty<Integer> progress = new MutableProperty<>(job, 0);
            List<Connection> all = List.of(
                    progress.changed().connect(got::add),
                    computed(job, () -> progress.get() * 10).changed().connect(got::add));
            together.accept(() -> {
                progress.set(1);
                job.close();
            });
            assertThat(got).containsExactly(1, 10);
            assertThat(all).noneMatch(Connection::isConnected);
        }
    }

    @Test
    void aSetAfterACloseIsNot() {
        state.changed().connect(got::add);
        batch(() -> {
            state.set(1);
            owner.close();
            state.set(2);
        });
        assertThat(got).containsExactly(1);
        assertThat(state.get()).isEqualTo(2);
    }

    @Test
    void blockingCountsAsOfTheSet() {
        state.changed().connect(got::add);
        computed(owner, () -> state.get() * 10).changed().connect(got::add);
        batch(() -> {
            owner.blockSignals(true);
            state.set(1);
            owner.blockSignals(false);
        });
        assertThat(got).isEmpty();
        batch(() -> {
            state.set(2);
            owner.blockSignals(true);
        });
        assertThat(got).containsExactly(2, 20);
    }

    /** The same random sets on the same random bindings, once with a batch and once without. */
    @Test
    void randomBindingsEndAsTheyWouldWithNoBatch() {
        for (int seed = 0; seed < 1_500; seed++) {
            assertThat(outcome(seed, Property::batch)).as("seed %d", seed).isEqualTo(outcome(seed, Runnable::run));
        }
    }

    private static List<Integer> outcome(int seed, Consumer<Runnable> together) {
        Random random = new Random(seed);
        List<SignalObject> owners =
                range(5).stream().map(i -> new SignalObject()).toList();
        List<MutableProperty<Integer>> all =
                owners.stream().map(each -> new MutableProperty<>(each, 0)).toList();
        for (int left = 1 + random.nextInt(5); left > 0; left--) {
            MutableProperty<Integer> target = all.get(random.nextInt(5));
            MutableProperty<Integer> source = all.get(random.nextInt(5));
            int shift = random.nextInt(3);
            if (random.nextBoolean()) {
                target.bind(source, value -> value + shift);
            } else {
                target.bindBothWays(source, value -> value + shift, value -> value - shift);
            }
        }
        List<Integer> reads = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            together.accept(() -> range(random.nextInt(6)).forEach(i -> {
                int chosen = random.nextInt(5);
                switch (random.nextInt(12)) {
                    case 0 -> owners.get(chosen).blockSignals(random.nextBoolean());
                    case 1, 2 -> reads.add(all.get(chosen).get());
                    case 3, 4 -> all.get(chosen).update(value -> value + 1);
                    default -> all.get(chosen).set(random.nextInt(4));
                }
            }));
            all.forEach(each -> reads.add(each.get()));
        }
        return reads;
    }
}
