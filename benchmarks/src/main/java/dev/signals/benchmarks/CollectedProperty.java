package dev.signals.benchmarks;

import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst of sets, timed until a collector on {@code Dispatchers.Default} has the last value. It may skip the others. */
@OperationsPerInvocation(CollectedProperty.SETS)
public class CollectedProperty extends TimedAcrossThreads {
    static final int SETS = 10_000;

    @Param({"signals", "stateFlow"})
    public String peer;

    private final Semaphore lastCollected = new Semaphore(0);
    private Consumer<Integer> setter;

    /** Each burst ends on a new negative value, which a collector cannot take for the one that it had. */
    private int last = -1;

    @Setup
    public void collect() throws InterruptedException {
        CollectedState<Integer> state = own(new CollectedState<Integer>());
        Consumer<Integer> collector = value -> {
            if (value < 0) {
                lastCollected.release();
            }
        };
        setter = switch (peer) {
            case "signals" -> state.property(last, collector);
            case "stateFlow" -> state.stateFlow(last, collector);
            default -> throw noSuchPeer(peer);
        };
        lastCollected.acquire();
    }

    @Benchmark
    @Work(value = "Set a property that is collected on `Default`", section = Work.Section.APPLICATION)
    public void burst() throws InterruptedException {
        for (int i = 1; i < SETS; i++) {
            setter.accept(StateGraph.VALUES[i & (StateGraph.VALUES.length - 1)]);
        }
        setter.accept(--last);
        lastCollected.acquire();
    }
}
