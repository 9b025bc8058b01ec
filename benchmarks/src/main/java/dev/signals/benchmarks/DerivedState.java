package dev.signals.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The time from a set until the observers of a graph have seen it. */
public class DerivedState extends Timed {
    @Param({"signals", "signalsChanged", "javaFx", "rxJava", "stateFlow", "compose"})
    public String peer;

    @Param({StateGraph.SINGLE, StateGraph.DIAMOND, StateGraph.CHAIN, StateGraph.FAN})
    public String shape;

    private StateGraph graph;

    @Setup
    public void build() {
        graph = own(new StateGraph(peer, shape));
    }

    @Benchmark
    @Work(value = "Set and observe: {shape}", section = Work.Section.STATE)
    public int set() {
        return graph.step();
    }
}
