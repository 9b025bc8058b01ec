package dev.signals.state;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Validate;

/** Races on derived state, for Lincheck. Each has two actors, and a check that runs when both have returned. */
public final class StateRaces {
    static final List<String> NAMES = List.of(
            "readAgainstBatch",
            "readAgainstPlainSets",
            "plainReadsAgainstBatch",
            "batchAgainstUpdate",
            "newInputAgainstSet",
            "readerRelinksAgainstSet",
            "observeAgainstSet",
            "observeComputedAgainstSet",
            "settersOfOneProperty",
            "settersOfOneComputed",
            "settersOfOneEffect",
            "effectSetsAgainstBatch",
            "disconnectAgainstConnect",
            "bindAgainstSet",
            "bothSidesAtOnce",
            "joinAgainstSet",
            "joinAgainstJoin");

    private final MutableProperty<Integer> a = new MutableProperty<>(0);
    private final MutableProperty<Integer> b = new MutableProperty<>(0);
    private Runnable first;
    private Runnable second;
    private Runnable check;
    private volatile Throwable failure;

    /** Lincheck gets one class for all races, since it rewrites the library anew for each class that it checks. */
    public void prepare(String name) {
        StateLincheckMain.Isolation.resetGraph();
        switch (name) {
            case "readAgainstBatch" -> readAgainstBatch();
            case "readAgainstPlainSets" -> readAgainstPlainSets();
            case "plainReadsAgainstBatch" -> plainReadsAgainstBatch();
            case "batchAgainstUpdate" -> batchAgainstUpdate();
            case "newInputAgainstSet" -> newInputAgainstSet();
            case "readerRelinksAgainstSet" -> readerRelinksAgainstSet();
            case "observeAgainstSet" -> observeAgainstSet(a);
            case "observeComputedAgainstSet" -> observeAgainstSet(a.map(value -> value));
            case "settersOfOneProperty" -> settersOfOneProperty();
            case "settersOfOneComputed" -> settersOfOneComputed();
            case "settersOfOneEffect" -> settersOfOneEffect();
            case "effectSetsAgainstBatch" -> effectSetsAgainstBatch();
            case "disconnectAgainstConnect" -> disconnectAgainstConnect();
            case "bindAgainstSet" -> bindAgainstSet();
            case "bothSidesAtOnce" -> bothSidesAtOnce();
            case "joinAgainstSet" -> joinAgainstSet();
            case "joinAgainstJoin" -> joinAgainstJoin();
            default -> throw new IllegalArgumentException(name);
        }
    }

    public void act(int actor) {
        StateLincheckMain.Isolation.resetThread();
        try {
            (actor == 0 ? first : second).run();
        } catch (RuntimeException thrown) {
            failure = thrown;
        }
    }

    @Validate
    public void validate() {
        StateLincheckMain.Isolation.resetThread();
        check.run();
        if (failure != null) {
            throw new AssertionError(failure.toString(), failure);
        }
    }

    private void require(boolean holds, String what) {
        if (!holds) {
            failure = new IllegalStateException(what);
        }
    }

    private void setBoth() {
        batch(() -> {
            a.set(1);
            b.set(1);
        });
    }

    private void readAgainstBatch() {
        Property<Integer> copy = b.map(value -> value);
        Property<Integer> difference = computed(() -> a.get() - copy.get());
        first = () -> require(difference.get() == 0, "a torn run");
        second = () -> {
            setBoth();
            require(copy.get() == 1, "a stale read");
        };
        check = () -> require(difference.get() == 0 && copy.get() == 1, "a wrong result was kept");
    }

    /** No function has touched {@code b}, so its set takes the lock of another graph. */
    private void readAgainstPlainSets() {
        Property<Integer> pair = computed(() -> 10 * a.get() + b.get());
        first = () -> require(pair.get() != 1, "b is new while a is old");
        second = () -> {
            a.set(1);
            b.set(1);
        };
        check = () -> require(pair.get() == 11, "a stale result was kept");
    }

    private void plainReadsAgainstBatch() {
        Property<Integer> copy = b.map(value -> value);
        copy.observe(value -> {});
        first = () -> require(a.get() <= Math.min(b.get(), copy.get()), "half a batch");
        second = this::setBoth;
        check = () -> {};
    }

    private void batchAgainstUpdate() {
        first = () -> batch(() -> {
            a.update(value -> value + 1);
            b.set(1);
        });
        second = () -> a.update(value -> value + 10);
        check = () -> require(a.get() == 11 && b.get() == 1, "a lost update");
    }

    /** A source changes just as a new dependency on it is linked. */
    private void newInputAgainstSet() {
        Calls calls = new Calls();
        b.map(value -> value).get();
        Property<Integer> branch = computed(() -> a.get() == 0 ? -1 : b.get());
        branch.map(value -> value).observe(calls::take);
        first = () -> a.set(1);
        second = () -> b.set(5);
        check = () -> calls.requireLast(5);
    }

    private void readerRelinksAgainstSet() {
        Calls calls = new Calls();
        Property<Integer> copy = b.map(value -> value);
        Property<Integer> branch = computed(() -> a.get() == 0 ? -1 : copy.get());
        branch.observe(calls::take);
        first = branch::get;
        second = () -> {
            a.set(1);
            b.set(5);
            require(branch.get() == 5, "a stale read");
        };
        check = () -> calls.requireLast(5);
    }

    private void observeAgainstSet(Property<Integer> observed) {
        Calls calls = new Calls();
        first = () -> observed.observe(calls::take);
        second = () -> a.set(1);
        check = () -> calls.requireLast(1);
    }

    private void settersOfOneProperty() {
        Calls observed = new Calls();
        Calls connected = new Calls();
        Calls received = new Calls();
        a.observe(observed::take);
        a.changed().connect(connected::take);
        a.observe(new SignalObject(), received::take);
        first = () -> a.update(value -> value + 1);
        second = first;
        check = () -> List.of(observed, connected, received).forEach(calls -> calls.requireLast(2));
    }

    private void settersOfOneComputed() {
        Calls calls = new Calls();
        computed(() -> a.get() + b.get()).observe(calls::take);
        first = () -> a.set(1);
        second = () -> b.set(1);
        check = () -> calls.requireLast(2);
    }

    private void settersOfOneEffect() {
        Calls calls = new Calls();
        effect(() -> calls.take(a.get() + b.get()));
        first = () -> a.set(1);
        second = () -> b.set(1);
        check = () -> calls.requireLast(2);
    }

    private void effectSetsAgainstBatch() {
        MutableProperty<Integer> out = new MutableProperty<>(-1);
        Property<Integer> copy = b.map(value -> value);
        first = () -> effect(() -> {
            int seen = a.get();
            out.set(seen);
            require(copy.get() == seen && out.get() == seen, "a torn run");
        });
        second = this::setBoth;
        check = () -> require(out.get() == 1, "the effect missed the batch");
    }

    private void disconnectAgainstConnect() {
        Calls calls = new Calls();
        Property<Integer> copy = a.map(value -> value).map(value -> value);
        first = copy.changed().connect(value -> {})::disconnect;
        second = () -> {
            copy.changed().connect(calls::take);
            a.set(1);
        };
        check = () -> calls.requireLast(1);
    }

    private void bindAgainstSet() {
        Property<Integer> copy = a.map(value -> value);
        MutableProperty<Integer> ofComputed = new MutableProperty<>(0);
        first = () -> {
            b.bind(a);
            ofComputed.bind(copy);
        };
        second = () -> {
            a.set(1);
            a.set(0);
        };
        check = () -> require(b.get() == 0 && ofComputed.get() == 0, "a stale binding");
    }

    private void bothSidesAtOnce() {
        a.bindBothWays(b);
        first = () -> a.set(1);
        second = () -> b.set(2);
        check = () -> require(a.get().equals(b.get()) && a.get() != 0, "the sides differ");
    }

    /** The two graphs have different versions, and each has a result that the other's version must not vouch for. */
    private void joinAgainstSet() {
        Calls calls = new Calls();
        Property<Integer> left = a.map(value -> value);
        Property<Integer> right = b.map(value -> value);
        b.set(-1);
        right.get();
        b.set(0);
        left.get();
        first = () -> computed(() -> left.get() + right.get()).observe(calls::take);
        second = () -> b.set(1);
        check = () -> {
            calls.requireLast(1);
            require(right.get() == 1, "a stale result was kept");
        };
    }

    /** Two batches join three graphs from opposite ends, and write the one in the middle. */
    private void joinAgainstJoin() {
        Calls calls = new Calls();
        MutableProperty<Integer> middle = new MutableProperty<>(0);
        middle.map(value -> value).observe(calls::take);
        first = () -> batch(() -> {
            a.set(1);
            middle.update(value -> value + 1);
        });
        second = () -> batch(() -> {
            b.set(1);
            middle.update(value -> value + 1);
        });
        check = () -> {
            calls.requireLast(2);
            require(a.get() + b.get() + middle.get() == 4, "a lost write");
        };
    }

    /** A listener whose calls must not overlap, and whose values must rise. */
    private final class Calls {
        private final List<Integer> values = new ArrayList<>();
        private volatile boolean inside;

        void take(int value) {
            require(!inside, "overlapping calls");
            inside = true;
            require(values.isEmpty() || values.get(values.size() - 1) < value, "an old or repeated value");
            values.add(value);
            inside = false;
        }

        void requireLast(int expected) {
            require(!values.isEmpty() && values.get(values.size() - 1) == expected, "a listener ended on " + values);
        }
    }
}
