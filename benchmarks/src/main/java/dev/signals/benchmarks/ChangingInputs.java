package dev.signals.benchmarks;

import dev.signals.MutableProperty;
import dev.signals.Property;
import java.util.function.Consumer;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A set that makes an observed computed switch from one derived input to another. */
public class ChangingInputs extends Timed {
    @Param({"signals", "javaFx"})
    public String peer;

    private Consumer<Integer> setter;
    private int steps;
    private int seen;

    @Setup
    public void build() {
        switch (peer) {
            case "signals" -> {
                MutableProperty<Integer> selector = new MutableProperty<>(0);
                Property<Integer> even = new MutableProperty<>(1).map(value -> value + 1);
                Property<Integer> odd = new MutableProperty<>(2).map(value -> value + 1);
                Property.computed(() -> (selector.get() % 2 == 0 ? even : odd).get())
                        .observe(value -> seen = value);
                setter = selector::set;
            }
            case "javaFx" -> {
                SimpleObjectProperty<Integer> selector = new SimpleObjectProperty<>(0);
                ObservableValue<Integer> even = new SimpleObjectProperty<>(1).map(value -> value + 1);
                ObservableValue<Integer> odd = new SimpleObjectProperty<>(2).map(value -> value + 1);
                selector.flatMap(value -> value % 2 == 0 ? even : odd)
                        .addListener((unused, before, value) -> seen = value);
                setter = selector::set;
            }
            default -> throw noSuchPeer(peer);
        }
    }

    @Benchmark
    @Work(value = "Set and observe: a computed whose inputs change at each run", section = Work.Section.STATE)
    public int set() {
        setter.accept(StateGraph.VALUES[++steps & (StateGraph.VALUES.length - 1)]);
        return seen;
    }
}
