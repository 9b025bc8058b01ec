package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.effect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Rule 30: listeners that are due together are called in the order in which they were started. */
class Rule30ListenerOrderTest extends Fixture {
    private final MutableProperty<Integer> a = new MutableProperty<>(0);
    private final MutableProperty<Integer> b = new MutableProperty<>(0);
    private final ManualLoop ui = new ManualLoop();

    @Test
    void whateverTheirKindsAndInputs() {
        Property<Integer> deep = a.map(value -> value).map(value -> value);
        effect(() -> log.add("first " + b.get()));
        deep.observe(value -> log.add("second"));
        a.changed().connect(value -> log.add("third"));
        b.observe(value -> log.add("fourth"));
        a.observe(value -> log.add("fifth"));
        log.clear();
        batch(() -> {
            a.set(1);
            b.set(1);
        });
        assertThat(log).containsExactly("first 1", "second", "third", "fourth", "fifth");
    }

    /** A list effect with one row effect, which fails if it runs without its item. */
    private void showRow(SignalObject list, MutableProperty<Map<Integer, Integer>> items) {
        SignalObject row = new SignalObject(list);
        AtomicBoolean made = new AtomicBoolean();
        effect(list, () -> {
            if (!items.get().containsKey(1)) {
                row.close();
            } else if (!made.getAndSet(true)) {
                effect(row, () -> got.add(items.get().get(1) + b.get()));
            }
        });
    }

    @Test
    void anEffectCanEndThoseThatItMade() {
        MutableProperty<Map<Integer, Integer>> items = new MutableProperty<>(Map.of(1, 5));
        showRow(new SignalObject(), items);
        items.set(Map.of());
        assertThat(got).containsExactly(5);
    }

    @Test
    void alsoIfTheRowsCallWasQueuedFirst() {
        MutableProperty<Map<Integer, Integer>> items = new MutableProperty<>(Map.of(1, 5));
        showRow(new SignalObject(ui), items);
        ui.runUntilIdle();
        b.set(1);
        items.set(Map.of());
        ui.runUntilIdle();
        assertThat(got).containsExactly(5);
    }

    @Test
    void alsoIfAnEarlierListenerSetsWhatTheRowReads() {
        MutableProperty<Map<Integer, Integer>> items = new MutableProperty<>(Map.of(1, 5));
        items.observe(all -> b.set(all.size()));
        showRow(new SignalObject(), items);
        items.set(Map.of());
        assertThat(got).containsExactly(6);
    }

    @Test
    void anEffectsSetsCountAsOne() {
        MutableProperty<Integer> trigger = new MutableProperty<>(0);
        a.observe(value -> log.add("a"));
        b.observe(value -> log.add("b"));
        effect(() -> {
            b.set(trigger.get());
            a.set(trigger.get());
        });
        trigger.set(1);
        assertThat(log).containsExactly("a", "b", "a", "b");
    }
}
