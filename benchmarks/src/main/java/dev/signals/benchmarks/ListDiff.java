package dev.signals.benchmarks;

import dev.signals.MutableProperty;
import dev.signals.SignalObject;
import dev.signals.collections.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The worst case of finding a plain list's changes by key: nearly every row moves. A sort of it shows what n log n costs. */
public class ListDiff extends Timed {
    @Param({"signals", "sorting"})
    public String peer;

    @Param({"10000", "100000"})
    public int rows;

    private final RowCounter counter = new RowCounter();
    private final List<List<Integer>> orders = new ArrayList<>();
    private Consumer<List<Integer>> show;
    private int steps;

    @Setup
    public void observe() {
        for (int seed = 0; seed < 2; seed++) {
            List<Integer> order =
                    new ArrayList<>(IntStream.range(0, rows).boxed().toList());
            Collections.shuffle(order, new Random(seed));
            orders.add(order);
        }
        switch (peer) {
            case "signals" -> {
                MutableProperty<List<Integer>> list = new MutableProperty<>(orders.get(0));
                Rows.observe(own(new SignalObject()), list, row -> row, counter);
                show = list::set;
            }
            case "sorting" ->
                show = order -> counter.inserted(0, order.stream().sorted().toList());
            default -> throw noSuchPeer(peer);
        }
    }

    @Benchmark
    @Work(value = "Find the moves in a shuffled list of {rows}", section = Work.Section.STATE)
    public int shuffled() {
        show.accept(orders.get(++steps & 1));
        return counter.calls;
    }
}
