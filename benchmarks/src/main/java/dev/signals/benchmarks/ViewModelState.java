package dev.signals.benchmarks;

import java.util.function.IntConsumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** A change of a view model's input, until its collector has the result. The peers are those of {@link SuspendingState}. */
@Warmup(iterations = 10, time = 1) // On two cores the JIT compiler takes seconds over these paths.
public class ViewModelState extends Timed {
    @Param({"signals", "stateFlow"})
    public String peer;

    private SuspendingState derived;
    private SuspendingState loaded;
    private IntConsumer setFlow;
    private IntConsumer setKey;
    private int next;

    @Setup
    public void collect() {
        derived = own(new SuspendingState());
        loaded = own(new SuspendingState());
        boolean ours = switch (peer) {
            case "signals" -> true;
            case "stateFlow" -> false;
            default -> throw noSuchPeer(peer);
        };
        setFlow = ours ? derived.computedOfFlows() : derived.combined();
        setKey = ours ? loaded.asyncProperty() : loaded.flatMapLatest();
    }

    @Benchmark
    @Work(value = "Derive a collected value from two `StateFlow`s", section = Work.Section.APPLICATION)
    public void twoFlows() {
        change(setFlow, derived);
    }

    @Benchmark
    @Work(value = "Change a key, and collect what is loaded for it", section = Work.Section.APPLICATION)
    public void newKey() {
        change(setKey, loaded);
    }

    private void change(IntConsumer setter, SuspendingState state) {
        setter.accept(++next);
        if (state.getSeen() != next) {
            throw new IllegalStateException("The collector has " + state.getSeen() + ", and not " + next);
        }
    }
}
