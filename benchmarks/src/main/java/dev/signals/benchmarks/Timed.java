package dev.signals.benchmarks;

import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The settings that every benchmark shares, and the closing of what it started. The heap is touched beforehand, because
 * page faults would otherwise dominate the time of any peer that allocates.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 2,
        jvmArgsAppend = {"-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC", "-Djava.awt.headless=true"})
public abstract class Timed {
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private int iterations;

    final <C extends AutoCloseable> C own(C resource) {
        resources.push(resource);
        return resource;
    }

    final ExecutorService newExecutor() {
        ExecutorService executor = Executors.newSingleThreadExecutor();
        own(executor::shutdownNow);
        return executor;
    }

    final SignalObject newReceiver() {
        return new SignalObject(own(EventLoop.start("receiver")));
    }

    static IllegalArgumentException noSuchPeer(String peer) {
        return new IllegalArgumentException("No such peer: " + peer);
    }

    /** Starts the competing threads for the last warm-up iteration, so that the JIT compiler had a core until then. */
    @Setup(Level.Iteration)
    public void startCompetingThreads(BenchmarkParams params) {
        if (++iterations == Math.max(1, params.getWarmup().getCount()) && Boolean.getBoolean(BusyThreads.PROPERTY)) {
            own(new BusyThreads());
        }
    }

    @TearDown
    public void release() throws Exception {
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
    }
}
