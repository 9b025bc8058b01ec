package dev.signals.state;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.Property.onCleanup;
import static dev.signals.support.Sync.range;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;

/**
 * A random application on one thread: properties and outside values, computeds that may throw an {@code Error}, and listeners
 * of every kind, with receivers on hand-stepped loops. It sets, batches, blocks, closes and runs nested loops, also from
 * listeners. Each call is checked as it is made, and whenever the loops are idle every listener must show the model's value.
 */
final class RandomApplication {
    private static final int FAILED = -1;
    private static final int SOURCES = 4;

    /** The index of the source that lives outside the library. */
    private static final int OUTSIDE = SOURCES - 1;

    private enum Kind {
        OBSERVE,
        EFFECT,
        CHANGED,
        VIEW,
        BINDING
    }

    private static final class Planned extends Error {}

    private final Random random;
    private final List<String> history = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private final List<ManualLoop> loops = List.of(new ManualLoop("one"), new ManualLoop("two"));
    private final List<MutableProperty<Integer>> sources = new ArrayList<>();
    private final List<Property<Integer>> nodes = new ArrayList<>();
    private final List<Function<IntUnaryOperator, Integer>> formulas = new ArrayList<>();
    private final List<Listener> listeners = new ArrayList<>();
    private final Set<ManualLoop> running = new HashSet<>();
    private final MutableSignal<Integer> event = new MutableSignal<>();
    private final int[] model = new int[SOURCES];

    /** What only the slot of {@link #event} reads. */
    private final MutableProperty<Integer> bystander = new MutableProperty<>(0);

    private Runnable reportOutside;

    /** How many more things listeners may do in this step, which keeps their cycles finite. */
    private int budget;

    private int calls;
    private Listener lastCalled;
    private boolean checkOrder;

    RandomApplication(long seed) {
        random = new Random(seed);
        loops.forEach(loop -> loop.setErrorHandler((error, source) -> expectPlanned(error)));
        range(OUTSIDE).forEach(i -> sources.add(new MutableProperty<>(0)));
        nodes.addAll(sources);
        nodes.add(Property.from(() -> model[OUTSIDE], changed -> {
            require(reportOutside == null, "two subscriptions");
            reportOutside = changed;
            return () -> reportOutside = null;
        }));
        for (int left = 1 + random.nextInt(6); left > 0; left--) {
            int[] inputs = random.ints(3, 0, nodes.size()).toArray();
            int failsAt = random.nextInt(12);
            Function<IntUnaryOperator, Integer> formula = read -> {
                int guard = read.applyAsInt(inputs[0]);
                int sum = guard + read.applyAsInt(inputs[1 + guard % 2]);
                if (sum == failsAt && sum > 0) {
                    throw new Planned();
                }
                return sum % 4;
            };
            formulas.add(formula);
            history.add(nodes.size() + " reads " + Arrays.toString(inputs) + " and fails at " + failsAt);
            nodes.add(computed(() -> formula.apply(input -> nodes.get(input).get())));
        }
        event.connect(value -> bystander.get());
    }

    String history() {
        return String.join("\n", history);
    }

    private int modelOf(int node) {
        return node < SOURCES ? model[node] : formulas.get(node - SOURCES).apply(this::modelOf);
    }

    private static int orFailed(IntSupplier read) {
        try {
            return read.getAsInt();
        } catch (Planned planned) {
            return FAILED;
        }
    }

    private void require(boolean holds, String what) {
        if (!holds) {
            faults.add(what);
        }
    }

    private void expectPlanned(Throwable thrown) {
        require(thrown instanceof Planned, "it threw " + thrown + " at " + Arrays.toString(thrown.getStackTrace()));
        Arrays.stream(thrown.getSuppressed())
                .filter(each -> !(each instanceof Planned))
                .forEach(this::expectPlanned);
    }

    private void attempt(String what, Runnable action) {
        history.add(what + " {");
        try {
            action.run();
        } catch (Throwable thrown) {
            expectPlanned(thrown);
        }
        history.add("}");
    }

    void step() {
        budget = random.nextInt(4);
        switch (random.nextInt(12)) {
            case 0, 1 -> listen();
            case 2 -> settle();
            case 3 -> attempt("batch", () -> batch(() -> range(3).forEach(i -> set())));
            case 4 -> setAndCheckOrder();
            case 5 -> onLoop("inside", loop -> loop.runInside(this::act));
            default -> act();
        }
        if (!faults.isEmpty()) {
            throw new AssertionError(faults.toString());
        }
    }

    /** Does something that a listener may do too. */
    private void act() {
        Listener chosen = listeners.isEmpty() ? null : listeners.get(random.nextInt(listeners.size()));
        switch (random.nextInt(chosen == null ? 7 : 9)) {
            case 0, 1, 2 -> set();
            case 3 -> onLoop("run", ManualLoop::runOne);
            case 4 -> onLoop("run all", ManualLoop::runPending);
            case 5 -> loops.get(random.nextInt(2)).execute(this::readPresent);
            case 6 -> loops.get(random.nextInt(2)).execute(this::set);
            case 7 -> attempt("block " + chosen, chosen::toggleBlock);
            default -> attempt("end " + chosen, chosen::end);
        }
    }

    private void onLoop(String what, Consumer<ManualLoop> action) {
        ManualLoop loop = loops.get(random.nextInt(2));
        if (running.add(loop)) {
            attempt(what + " " + loop, () -> action.accept(loop));
            running.remove(loop);
        }
    }

    private void set() {
        int source = random.nextInt(SOURCES);
        int value = random.nextInt(4);
        model[source] = value;
        attempt("set " + source + " to " + value, () -> {
            if (source != OUTSIDE) {
                sources.get(source).set(value);
            } else if (reportOutside != null) {
                reportOutside.run();
            }
        });
    }

    private void readPresent() {
        int node = random.nextInt(nodes.size());
        int expected = orFailed(() -> modelOf(node));
        int read = orFailed(nodes.get(node)::get);
        history.add("read " + read + " from " + node);
        require(read == expected, "a queued call read an old value, and not " + expected);
    }

    private void setAndCheckOrder() {
        budget = 0;
        lastCalled = null;
        checkOrder = true;
        set();
        checkOrder = false;
    }

    private void listen() {
        Listener listener = new Listener();
        if (orFailed(() -> modelOf(listener.node)) != FAILED) {
            int allowed = budget;
            budget = 0; // A first call that fails would end it.
            listeners.add(listener);
            attempt("start " + listener, listener::start);
            budget = allowed;
            if (listener.connection == null) {
                listeners.remove(listener); // Another listener has failed as an outside value was subscribed to.
                listener.receiver.close();
            }
        }
    }

    private void settle() {
        budget = 0;
        listeners.stream().filter(each -> each.blocked).forEach(each -> attempt("unblock " + each, each::toggleBlock));
        while (loops.stream().mapToInt(ManualLoop::runUntilIdle).sum() > 0) {
            history.add("ran the loops");
        }
        for (Listener listener : listeners) {
            int expected = orFailed(() -> modelOf(listener.node));
            require(
                    listener.cleanups == (listener.ended ? 0 : Math.min(listener.cleanups, 1)),
                    listener + " kept clean-ups");
            require(
                    listener.ended || expected == FAILED || listener.shown == expected,
                    listener + " shows " + listener.shown + ", not " + expected);
        }
        int before = calls;
        bystander.update(value -> value + 1);
        loops.forEach(ManualLoop::runUntilIdle);
        require(calls == before, "what a slot read was an input");
        require(
                listeners.stream().anyMatch(each -> !each.ended) || reportOutside == null,
                "a subscription with no listener");
    }

    private final class Listener {
        final int index = listeners.size();
        final Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
        final int node = random.nextInt(nodes.size());
        final ManualLoop loop = random.nextInt(3) == 0 ? null : loops.get(random.nextInt(2));
        final SignalObject receiver = loop == null ? new SignalObject() : new SignalObject(loop);
        final boolean follows = kind == Kind.OBSERVE || kind == Kind.EFFECT;
        Connection connection;
        int shown = FAILED;
        int cleanups;
        boolean inside;
        boolean blocked;
        boolean ended;

        void start() {
            Property<Integer> property = nodes.get(node);
            boolean bare = loop == null && random.nextBoolean();
            Runnable action = () -> take(property.get());
            shown = follows ? FAILED : modelOf(node);
            connection = switch (kind) {
                case OBSERVE -> bare ? property.observe(this::take) : property.observe(receiver, this::take);
                case EFFECT -> bare ? effect(action) : effect(receiver, action);
                case CHANGED -> property.changed().connect(receiver, this::take);
                case VIEW -> property.changed().map(value -> value).connect(receiver, this::take);
                case BINDING -> {
                    MutableProperty<Integer> copy = new MutableProperty<>(receiver, shown);
                    copy.changed().connect(this::take);
                    yield copy.bind(ConnectionType.AUTO, property);
                }
            };
        }

        void take(int value) {
            calls++;
            history.add(this + " takes " + value);
            // A binding's copy that was made before its owner closed is still emitted.
            require(!ended || kind == Kind.BINDING, this + " was called after its end");
            require(loop == null || loop.isCurrent(), this + " ran off its loop");
            shown = value;
            if (follows) {
                require(!inside && !blocked && cleanups == 0, this + " overlaps, is blocked or was not cleaned up");
                require(!checkOrder || lastCalled == null || lastCalled.index < index, this + " ran out of order");
                lastCalled = this;
                cleanups++;
                onCleanup(() -> cleanups--);
            }
            inside = true;
            event.emit(value);
            if (budget > 0) {
                budget--;
                act();
            }
            inside = false;
        }

        void toggleBlock() {
            if (follows && connection != null) {
                blocked = !blocked;
                connection.setBlocked(blocked);
            }
        }

        void end() {
            ended = true;
            connection.disconnect();
            receiver.close();
        }

        @Override
        public String toString() {
            return kind + " " + index + " of " + node + (loop == null ? "" : " on " + loop);
        }
    }
}
