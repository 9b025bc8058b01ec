package dev.signals.benchmarks;

import dev.signals.MutableProperty;
import java.util.function.Consumer;
import javafx.beans.property.SimpleObjectProperty;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A set of a property with one listener of its changes, on the same thread. */
public class PropertySet extends Timed {
    @Param({"signals", "javaFx"})
    public String peer;

    private Consumer<Integer> setter;
    private int steps;
    private int seen;

    @Setup
    public void listen() {
        switch (peer) {
            case "signals" -> {
                MutableProperty<Integer> property = new MutableProperty<>(0);
                property.changed().connect(value -> seen = value);
                setter = property::set;
            }
            case "javaFx" -> {
                SimpleObjectProperty<Integer> property = new SimpleObjectProperty<>(0);
                property.addListener((unused, before, value) -> seen = value);
                setter = property::set;
            }
            default -> throw noSuchPeer(peer);
        }
    }

    @Benchmark
    @Work(value = "Set a property that has one direct listener", section = Work.Section.APPLICATION)
    public int set() {
        setter.accept(StateGraph.VALUES[++steps & (StateGraph.VALUES.length - 1)]);
        return seen;
    }
}
