package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.support.Fixture;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Rule 20: run counts on the usual shapes of graph. */
class Rule20LeastWorkTest extends Fixture {
    private static final int SETS = 100;

    private final MutableProperty<Integer> head = new MutableProperty<>(0);
    private int runs;

    private Property<Integer> counted(Supplier<Integer> function) {
        return computed(() -> {
            runs++;
            return function.get();
        });
    }

    private Property<Integer> plusOne(Property<Integer> input) {
        return counted(() -> input.get() + 1);
    }

    private Property<Integer> sum(List<Property<Integer>> inputs) {
        return counted(() -> inputs.stream().mapToInt(Property::get).sum());
    }

    private void watch(Property<Integer> end) {
        effect(() -> got.add(end.get()));
    }

    /** Sets the head to 1, 2, 3 and so on, and checks the runs and what the effects saw for each. */
    private void assertEachSet(int expectedRuns, IntFunction<List<Integer>> expectedSeen) {
        for (int value = 1; value <= SETS; value++) {
            runs = 0;
            got.clear();
            head.set(value);
            assertThat(runs).isEqualTo(expectedRuns);
            assertThat(got).isEqualTo(expectedSeen.apply(value));
        }
    }

    @Test
    void deep() {
        Property<Integer> end = head;
        for (int i = 0; i < 50; i++) {
            end = plusOne(end);
        }
        watch(end);
        assertEachSet(50, value -> List.of(value + 50));
    }

    @Test
    void broad() {
        range(50).forEach(i -> watch(plusOne(counted(() -> head.get() + i))));
        assertEachSet(100, value -> range(50).stream().map(i -> value + i + 1).toList());
    }

    @Test
    void diamond() {
        watch(sum(range(5).stream().map(i -> plusOne(head)).toList()));
        assertEachSet(6, value -> List.of(5 * (value + 1)));
    }

    @Test
    void triangle() {
        List<Property<Integer>> chain = new ArrayList<>(List.of(head));
        range(9).forEach(i -> chain.add(plusOne(chain.get(i))));
        watch(sum(chain));
        assertEachSet(10, value -> List.of(10 * value + 45));
    }

    @Test
    void avoidable() {
        Property<Integer> first = plusOne(head);
        watch(plusOne(plusOne(counted(() -> Integer.signum(first.get()) * 1000))));
        assertEachSet(2, value -> List.of());
    }

    @Test
    void repeated() {
        watch(sum(range(30).stream().<Property<Integer>>map(i -> head).toList()));
        assertEachSet(1, value -> List.of(30 * value));
    }

    @Test
    void unstable() {
        Property<Integer> doubled = counted(() -> head.get() * 2);
        Property<Integer> negated = counted(() -> -head.get());
        watch(counted(() -> range(20).stream()
                .mapToInt(i -> (head.get() % 2 == 1 ? doubled : negated).get())
                .sum()));
        assertEachSet(2, value -> List.of(value % 2 == 1 ? 40 * value : -20 * value));
    }

    @Test
    void aThousandLayersOfFourCells() {
        List<MutableProperty<Integer>> start =
                range(4).stream().map(i -> new MutableProperty<>(i + 1)).toList();
        List<? extends Property<Integer>> layer = start;
        for (int i = 0; i < 1000; i++) {
            List<? extends Property<Integer>> last = layer;
            layer = List.of(
                    counted(() -> last.get(1).get()),
                    counted(() -> last.get(0).get() - last.get(2).get()),
                    counted(() -> last.get(1).get() + last.get(3).get()),
                    counted(() -> last.get(2).get()));
            layer.forEach(this::watch);
        }
        assertThat(layer).map(Property::get).containsExactly(-3, -6, -2, 2);
        assertThat(runs).isEqualTo(4000);

        batch(() -> range(4).forEach(i -> start.get(i).set(4 - i)));
        assertThat(layer).map(Property::get).containsExactly(-2, -4, 2, 3);
        assertThat(runs).isEqualTo(8000);
        assertThat(got).hasSize(8000);
    }

    @Test
    void unrelatedSetsAndRepeatedReadsRunNothing() {
        MutableProperty<Integer> other = new MutableProperty<>(0);
        other.map(value -> value).observe(value -> {});
        Property<Integer> unobserved = plusOne(plusOne(head));
        race(
                2,
                id -> range(2_000).forEach(i -> {
                    if (id == 0) {
                        other.set(i);
                    } else {
                        head.set(i / 2);
                        assertThat(unobserved.get()).isEqualTo(i / 2 + 2);
                    }
                }));
        assertThat(runs).isEqualTo(2_000);
    }

    @Test
    void aRunInsideABatchIsNotRepeatedAfterIt() {
        Property<Integer> end = plusOne(plusOne(head));
        watch(end);
        runs = 0;
        batch(() -> {
            head.set(1000);
            assertThat(end.get()).isEqualTo(1002);
        });
        assertThat(runs).isEqualTo(2);
        assertThat(got).containsExactly(2, 1002);
    }
}
