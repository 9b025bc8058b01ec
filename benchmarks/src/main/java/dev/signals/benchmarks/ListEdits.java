package dev.signals.benchmarks;

import dev.signals.MutableProperty;
import dev.signals.SignalObject;
import dev.signals.collections.Rows;
import dev.signals.collections.StateList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.collections.FXCollections;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Edits of a list that has one observer, on the same thread. Our observer and JavaFX's are told which row changed; the
 * others learn only that the list did. Added rows are removed between invocations, which is not timed.
 */
@Warmup(iterations = 6, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class ListEdits extends Timed {
    private static final int EDITS = 200;

    @Param({"signals", "compose", "javaFx", "copiedList"})
    public String peer;

    @Param({"10000", "100000"})
    public int rows;

    private final RowCounter counter = new RowCounter();
    private Consumer<Consumer<List<Integer>>> editor;
    private int nextRow;

    @Setup
    public void observe() {
        List<Integer> initial = IntStream.range(0, rows).boxed().toList();
        nextRow = rows;
        switch (peer) {
            case "signals" -> {
                StateList<Integer> list = new StateList<>(initial);
                Rows.observe(own(new SignalObject()), list.asProperty(), row -> row, counter);
                editor = edit -> edit.accept(list);
            }
            case "compose" -> editor = own(new ComposeList(initial, counter::caughtUp))::edit;
            case "javaFx" -> {
                ObservableList<Integer> list = FXCollections.observableArrayList(initial);
                list.addListener((ListChangeListener<Integer>) change -> {
                    while (change.next()) {
                        counter.removed(change.getFrom(), change.getRemovedSize());
                    }
                });
                editor = edit -> edit.accept(list);
            }
            case "copiedList" -> {
                MutableProperty<List<Integer>> property = new MutableProperty<>(new ArrayList<>(initial));
                property.observe(list -> counter.caughtUp());
                editor = edit -> property.update(list -> {
                    List<Integer> copy = new ArrayList<>(list);
                    edit.accept(copy);
                    return copy;
                });
            }
            default -> throw noSuchPeer(peer);
        }
    }

    /** Removes the rows that the last invocation added, wherever it put them. */
    @Setup(Level.Invocation)
    public void shrink() {
        editor.accept(list -> {
            int from = list.get(list.size() - 1) >= rows ? rows : rows / 2;
            while (list.size() > rows) {
                list.remove(from);
            }
        });
    }

    @Benchmark
    @OperationsPerInvocation(EDITS)
    @Work(value = "Replace a row among {rows}", section = Work.Section.STATE)
    public int replace() {
        return repeat(list -> list.set((int) (nextRow * 7919L % rows), nextRow++));
    }

    @Benchmark
    @OperationsPerInvocation(EDITS)
    @Work(value = "Append a row to {rows}", section = Work.Section.STATE)
    public int append() {
        return repeat(list -> list.add(nextRow++));
    }

    @Benchmark
    @OperationsPerInvocation(EDITS)
    @Work(value = "Insert a row in the middle of {rows}", section = Work.Section.STATE)
    public int insert() {
        return repeat(list -> list.add(rows / 2, nextRow++));
    }

    private int repeat(Consumer<List<Integer>> edit) {
        int before = counter.calls;
        for (int i = 0; i < EDITS; i++) {
            editor.accept(edit);
        }
        if (counter.calls - before < EDITS) {
            throw new IllegalStateException("The observer of " + peer + " missed an edit");
        }
        return counter.calls;
    }
}
