package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.ChildJvm;
import dev.signals.testing.ManualLoop;
import java.util.Arrays;
import java.util.List;

/** Tries operations on a graph at each depth from the end of the stack upwards, and checks the graph after each. */
final class OverflowMain {
    private static final int ROUNDS = 12;

    private final MutableProperty<Integer> level = new MutableProperty<>(0);
    private final MutableProperty<Integer> other = new MutableProperty<>(0);
    private final Property<Integer> even = level.map(value -> value);
    private final Property<Integer> odd = computed(() -> level.get() + other.get() * 0);
    private final Property<Integer> either = computed(() -> (level.get() % 2 == 0 ? even : odd).get());
    private final ManualLoop ui = new ManualLoop();
    private final int[] shown = new int[7];
    private int next;

    private OverflowMain() {
        level.observe(value -> shown[0] = value);
        level.changed().connect(value -> shown[1] = value);
        either.observe(value -> shown[2] = value);
        either.changed().connect(value -> shown[3] = value);
        effect(() -> shown[4] = either.get());
        either.observe(new SignalObject(ui), value -> shown[5] = value);
        effect(new SignalObject(ui), () -> shown[6] = either.get());
    }

    public static void main(String[] args) throws InterruptedException {
        ChildJvm.failFast();
        for (int round = 0; round < ROUNDS; round++) {
            OverflowMain graph = new OverflowMain();
            for (Runnable operation : graph.operations()) {
                int frames = round;
                operation.run(); // Links its lambdas, which the JDK cannot do on a full stack.
                onSmallStack(() -> {
                    descend(frames, () -> nearOverflow(operation));
                    graph.other.set(graph.other.get());
                    graph.ui.runUntilIdle();
                    graph.check();
                });
                onSmallStack(() -> {
                    graph.level.set(++graph.next);
                    graph.ui.runUntilIdle();
                    graph.check();
                });
            }
        }
        System.out.println("recovered");
    }

    private List<Runnable> operations() {
        return List.of(
                () -> level.set(++next),
                () -> batch(() -> {
                    level.set(++next);
                    other.set(either.get());
                }),
                () -> new MutableProperty<>(0)
                        .map(value -> value + either.get())
                        .get(),
                () -> either.map(value -> value).observe(value -> {}).disconnect(),
                () -> effect(() -> level.set(++next)).disconnect());
    }

    private void check() {
        int expected = level.get();
        if (either.get() != expected || Arrays.stream(shown).anyMatch(value -> value != expected)) {
            throw new AssertionError("The value is " + expected + ", but listeners show " + Arrays.toString(shown));
        }
    }

    private static void onSmallStack(Runnable action) throws InterruptedException {
        Thread thread = new Thread(null, action, "small stack", 256 * 1024);
        thread.start();
        thread.join();
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void nearOverflow(Runnable action) {
        try {
            nearOverflow(action);
        } catch (StackOverflowError overflow) {
            action.run();
        }
    }

    private static void descend(int frames, Runnable action) {
        if (frames == 0) {
            action.run();
        } else {
            descend(frames - 1, action);
        }
    }
}
