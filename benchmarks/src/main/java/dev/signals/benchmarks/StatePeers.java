package dev.signals.benchmarks;

import dev.signals.MutableProperty;
import dev.signals.Property;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.subjects.BehaviorSubject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** The libraries of derived state. Those that need Kotlin are in the file of the same name. */
final class StatePeers {
    private StatePeers() {}

    static StatePeer<?> named(String peer) {
        return switch (peer) {
            case "signals" -> new Signals(false);
            case "signalsChanged" -> new Signals(true);
            case "javaFx" -> new JavaFx();
            case "rxJava" -> new RxJava();
            case "stateFlow" -> new StateFlowPeer();
            case "compose" -> new ComposePeer();
            default -> throw Timed.noSuchPeer(peer);
        };
    }

    private static final class Signals implements StatePeer<Property<Integer>> {
        private final MutableProperty<Integer> source = new MutableProperty<>(0);
        private final boolean throughSignal;

        Signals(boolean throughSignal) {
            this.throughSignal = throughSignal;
        }

        @Override
        public Property<Integer> source() {
            return source;
        }

        @Override
        public void set(Number value) {
            source.set((Integer) value);
        }

        @Override
        public Property<Integer> map(Property<Integer> input, UnaryOperator<Integer> function) {
            return input.map(function);
        }

        @Override
        public Property<Integer> sum(List<? extends Property<Integer>> inputs) {
            return Property.computed(() -> {
                int sum = 0;
                for (Property<Integer> input : inputs) {
                    sum += input.get();
                }
                return sum;
            });
        }

        @Override
        public void observe(Property<Integer> input, Consumer<Integer> observer) {
            if (throughSignal) {
                input.changed().connect(observer::accept);
            } else {
                input.observe(observer::accept);
            }
        }
    }

    private static final class JavaFx implements StatePeer<ObservableValue<Integer>> {
        private final SimpleObjectProperty<Integer> source = new SimpleObjectProperty<>(0);

        /** A source holds its bindings only weakly. */
        private final List<Object> observed = new ArrayList<>();

        @Override
        public ObservableValue<Integer> source() {
            return source;
        }

        @Override
        public void set(Number value) {
            source.set((Integer) value);
        }

        @Override
        public ObservableValue<Integer> map(ObservableValue<Integer> input, UnaryOperator<Integer> function) {
            return Bindings.createObjectBinding(() -> function.apply(input.getValue()), input);
        }

        @Override
        public ObservableValue<Integer> sum(List<? extends ObservableValue<Integer>> inputs) {
            return Bindings.createObjectBinding(
                    () -> {
                        int sum = 0;
                        for (ObservableValue<Integer> input : inputs) {
                            sum += input.getValue();
                        }
                        return sum;
                    },
                    inputs.toArray(new ObservableValue<?>[0]));
        }

        @Override
        public void observe(ObservableValue<Integer> input, Consumer<Integer> observer) {
            observed.add(input);
            input.addListener((unused, before, now) -> observer.accept(now));
        }
    }

    private static final class RxJava implements StatePeer<Observable<Integer>> {
        private final BehaviorSubject<Integer> source = BehaviorSubject.createDefault(0);

        @Override
        public Observable<Integer> source() {
            return source.distinctUntilChanged();
        }

        @Override
        public void set(Number value) {
            source.onNext((Integer) value);
        }

        @Override
        public Observable<Integer> map(Observable<Integer> input, UnaryOperator<Integer> function) {
            return input.map(function::apply).distinctUntilChanged();
        }

        @Override
        public Observable<Integer> sum(List<? extends Observable<Integer>> inputs) {
            return Observable.combineLatest(inputs, values -> {
                        int sum = 0;
                        for (Object value : values) {
                            sum += (Integer) value;
                        }
                        return sum;
                    })
                    .distinctUntilChanged();
        }

        @Override
        @SuppressWarnings("CheckReturnValue") // The subscription lasts as long as the benchmark.
        public void observe(Observable<Integer> input, Consumer<Integer> observer) {
            input.subscribe(observer::accept);
        }
    }
}
