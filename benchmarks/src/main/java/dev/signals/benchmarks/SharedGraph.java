package dev.signals.benchmarks;

import dev.signals.MutableProperty;
import dev.signals.Property;
import io.reactivex.rxjava3.core.Observable;
import io.reactivex.rxjava3.subjects.BehaviorSubject;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A set of one input of an observed sum, while another thread sets the other input without a pause. */
public class SharedGraph extends TimedAcrossThreads {
    @Param({"signals", "rxJava"})
    public String peer;

    private Consumer<Integer> setter;
    private int steps;
    private volatile int seen;

    @Setup
    public void build() {
        Consumer<Integer> other;
        switch (peer) {
            case "signals" -> {
                MutableProperty<Integer> left = new MutableProperty<>(0);
                MutableProperty<Integer> right = new MutableProperty<>(0);
                Property.computed(() -> left.get() + right.get()).observe(value -> seen = value);
                setter = left::set;
                other = right::set;
            }
            case "rxJava" -> {
                BehaviorSubject<Integer> left = BehaviorSubject.createDefault(0);
                BehaviorSubject<Integer> right = BehaviorSubject.createDefault(0);
                // The queue of combineLatest has no bound, so the setters take turns.
                own(Observable.combineLatest(left, right, Integer::sum)
                        .distinctUntilChanged()
                        .subscribe(value -> seen = value)::dispose);
                setter = value -> setInTurn(left, value);
                other = value -> setInTurn(right, value);
            }
            default -> throw noSuchPeer(peer);
        }
        Future<?> unused = newExecutor().submit(() -> {
            for (int i = 0; !Thread.currentThread().isInterrupted(); i++) {
                other.accept(StateGraph.VALUES[i & (StateGraph.VALUES.length - 1)]);
            }
        });
    }

    private synchronized void setInTurn(BehaviorSubject<Integer> subject, Integer value) {
        subject.onNext(value);
    }

    @Benchmark
    @Work(value = "Set and observe: two threads on one graph", section = Work.Section.STATE)
    public int set() {
        setter.accept(StateGraph.VALUES[++steps & (StateGraph.VALUES.length - 1)]);
        return seen;
    }
}
