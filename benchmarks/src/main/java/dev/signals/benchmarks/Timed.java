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
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The settings that every benchmark shares. Without a touched heap, page faults swamp whatever allocates. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 2,
        jvmArgsAppend = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
public abstract class Timed {
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();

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

    @TearDown
    public void release() throws Exception {
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
    }
}
