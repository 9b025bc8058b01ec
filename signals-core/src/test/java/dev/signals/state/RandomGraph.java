package dev.signals.state;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;

/**
 * A random graph of properties, and a model of it that keeps only the sources' values and recomputes all else. Each
 * function reads a guard and then one of two branches, and some fail. Values are few, so equal results are common.
 */
final class RandomGraph {
    private static final int VALUES = 4;
    private static final int FAILED = -1;

    private final Random random;
    private final int[] model;
    private final List<MutableProperty<Integer>> sources = new ArrayList<>();
    private final List<Property<Integer>> nodes = new ArrayList<>();
    private final Map<Integer, Formula> formulas = new HashMap<>();
    private final List<Listener> listeners = new ArrayList<>();
    private final List<String> history = new ArrayList<>();

    /** What each function read in its last run outside a batch, unless a batch has run it since. */
    private final Map<Integer, Map<Integer, Integer>> lastReads = new HashMap<>();

    /** The functions that have run since the sources last changed. */
    private final Set<Integer> ran = new TreeSet<>();

    private final List<String> faults = new ArrayList<>();
    private int batchDepth;

    private record Formula(int guard, List<Integer> ifEven, List<Integer> ifOdd, int failsAt, boolean catches) {
        int apply(IntUnaryOperator read) {
            int sum = read.applyAsInt(guard);
            for (int input : sum % 2 == 0 ? ifEven : ifOdd) {
                sum += catches ? Math.max(0, orFailed(() -> read.applyAsInt(input))) : read.applyAsInt(input);
            }
            if (sum == failsAt) {
                throw new ArithmeticException("planned");
            }
            return sum % VALUES;
        }
    }

    private enum Kind {
        OBSERVE,
        CHANGED,
        EFFECT
    }

    private static final class Listener {
        final Kind kind;
        final int node;
        final List<Integer> calls = new ArrayList<>();
        Connection connection;
        int last;

        Listener(Kind kind, int node) {
            this.kind = kind;
            this.node = node;
        }
    }

    RandomGraph(long seed) {
        random = new Random(seed);
        model = new int[1 + random.nextInt(5)];
        for (int i = 0; i < model.length; i++) {
            sources.add(new MutableProperty<>(0));
        }
        nodes.addAll(sources);
        for (int left = 1 + random.nextInt(14); left > 0; left--) {
            int index = nodes.size();
            int failsAt = random.nextInt(4) == 0 ? random.nextInt(6) : -1;
            formulas.put(index, new Formula(anyNode(), someNodes(), someNodes(), failsAt, random.nextBoolean()));
            nodes.add(random.nextInt(3) == 0 ? mapped(index) : Property.computed(() -> run(index, this::valueOf)));
        }
    }

    /** The same formula, as a map of its guard. */
    private Property<Integer> mapped(int node) {
        int guard = formulas.get(node).guard();
        return nodes.get(guard).map(given -> {
            if (guard >= model.length) {
                lastReads.remove(node); // The guard may have failed meanwhile, which a map's function does not see.
            }
            return run(node, input -> input == guard ? given : valueOf(input));
        });
    }

    private int valueOf(int node) {
        return nodes.get(node).get();
    }

    String history() {
        return String.join("\n", history);
    }

    private int anyNode() {
        return random.nextInt(nodes.size());
    }

    private List<Integer> someNodes() {
        return random.ints(random.nextInt(10) == 0 ? 30 : random.nextInt(4), 0, nodes.size())
                .boxed()
                .toList();
    }

    private static int orFailed(IntSupplier read) {
        try {
            return read.getAsInt();
        } catch (ArithmeticException planned) {
            return FAILED;
        }
    }

    private int expected(int node) {
        int[] values = Arrays.copyOf(model, node + 1 + model.length);
        for (int i = model.length; i <= node; i++) {
            Formula formula = formulas.get(i);
            values[i] = orFailed(() -> formula.apply(input -> valueOrThrow(values[input])));
        }
        return values[node];
    }

    private static int valueOrThrow(int value) {
        if (value == FAILED) {
            throw new ArithmeticException("planned");
        }
        return value;
    }

    /** The real function. It notes faults instead of throwing them, since a function's exception would be kept. */
    private int run(int node, IntUnaryOperator reader) {
        if (!ran.add(node)) {
            faults.add(node + " ran twice for one change");
        }
        Map<Integer, Integer> before = lastReads.remove(node);
        // Each failure is a new exception, and so counts as a change.
        if (before != null
                && batchDepth == 0
                && before.entrySet().stream()
                        .allMatch(read -> read.getValue() != FAILED && read.getValue() == expected(read.getKey()))) {
            faults.add(node + " ran though none of its inputs " + before + " had changed");
        }
        Map<Integer, Integer> reads = new LinkedHashMap<>();
        if (batchDepth == 0) {
            lastReads.put(node, reads);
        }
        return formulas.get(node).apply(input -> {
            reads.put(input, expected(input));
            return reader.applyAsInt(input);
        });
    }

    void step() {
        switch (random.nextInt(10)) {
            case 0, 1, 2 -> change(this::write);
            case 3, 4 -> change(this::batch);
            case 5, 6 -> read();
            case 7, 8 -> listen();
            default -> stopListening();
        }
        check(List.of(), faults, "faults");
    }

    private void write() {
        int source = random.nextInt(model.length);
        int amount = random.nextInt(VALUES);
        boolean update = random.nextBoolean();
        int next = update ? (model[source] + amount) % VALUES : amount;
        history.add((update ? "update " : "set ") + source + " to " + next);
        if (next != model[source]) {
            ran.clear();
        }
        model[source] = next;
        if (update) {
            sources.get(source).update(value -> (value + amount) % VALUES);
        } else {
            sources.get(source).set(next);
        }
    }

    private void batch() {
        history.add("batch {");
        Property.batch(() -> {
            batchDepth++;
            try {
                for (int left = random.nextInt(5); left > 0; left--) {
                    switch (random.nextInt(6)) {
                        case 0, 1 -> read();
                        case 2 -> batch();
                        default -> write();
                    }
                    listeners.forEach(listener -> check(List.of(), listener.calls, "calls inside a batch"));
                }
                if (random.nextInt(8) == 0) {
                    throw new ArithmeticException("planned");
                }
            } finally {
                batchDepth--;
                history.add("}");
            }
        });
    }

    private void read() {
        int node = anyNode();
        history.add("get " + node);
        check(expected(node), orFailed(() -> nodes.get(node).get()), "the value of " + node);
    }

    private void change(Runnable change) {
        int[] before = listeners.stream().mapToInt(it -> expected(it.node)).toArray();
        boolean threw = FAILED
                == orFailed(() -> {
                    change.run();
                    return 0;
                });
        for (int i = 0; i < before.length; i++) {
            Listener listener = listeners.get(i);
            int now = expected(listener.node);
            String what = "the calls of " + listener.kind + " on " + listener.node;
            if (listener.kind == Kind.EFFECT && now == FAILED && before[i] == FAILED) {
                listener.calls.remove((Integer) FAILED); // It may have failed anew.
            }
            boolean called = now != listener.last && (now != FAILED || listener.kind == Kind.EFFECT);
            check(called ? List.of(now) : List.of(), listener.calls, what);
            if (listener.kind != Kind.EFFECT && now == FAILED && before[i] != FAILED) {
                check(true, threw, "whether the set threw the failure of " + listener.node);
            }
            listener.last = now;
            listener.calls.clear();
        }
    }

    private void listen() {
        Listener listener = new Listener(Kind.values()[random.nextInt(3)], anyNode());
        Property<Integer> node = nodes.get(listener.node);
        listener.last = expected(listener.node);
        if (listener.kind == Kind.OBSERVE && listener.last == FAILED) {
            return;
        }
        history.add(listener.kind + " on " + listener.node);
        listener.connection = switch (listener.kind) {
            case OBSERVE -> node.observe(listener.calls::add);
            case CHANGED -> node.changed().connect(listener.calls::add);
            case EFFECT -> Property.effect(() -> listener.calls.add(orFailed(node::get)));
        };
        check(listener.kind == Kind.CHANGED ? List.of() : List.of(listener.last), listener.calls, "the first calls");
        listener.calls.clear();
        listeners.add(listener);
    }

    private void stopListening() {
        if (!listeners.isEmpty()) {
            Listener listener = listeners.remove(random.nextInt(listeners.size()));
            history.add("end " + listener.kind + " on " + listener.node);
            check(true, listener.connection.disconnect(), "disconnect");
        }
    }

    private static void check(Object expected, Object actual, String what) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError(what + ": expected " + expected + ", but got " + actual);
        }
    }
}
