package dev.signals.benchmarks;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * What two graphs on two threads cost each other. One is timed while another thread sets the other without a pause.
 * JavaFX's graphs share nothing, so its rows show what the second thread costs in any case.
 */
public class UnrelatedGraphs extends TimedAcrossThreads {
    @Param({"signals", "signalsChanged", "javaFx"})
    public String peer;

    @Param({StateGraph.SINGLE, StateGraph.DIAMOND})
    public String shape;

    private StateGraph graph;

    @Setup
    public void build() {
        graph = own(new StateGraph(peer, shape));
        ExecutorService other = newExecutor();
        Future<?> unused = other.submit(() -> {
            StateGraph rival = new StateGraph(peer, shape);
            while (!Thread.currentThread().isInterrupted()) {
                rival.step();
            }
        });
    }

    @Benchmark
    @Work(value = "Beside a busy unrelated graph: {shape}", section = Work.Section.STATE)
    public int set() {
        return graph.step();
    }
}
