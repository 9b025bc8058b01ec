package dev.signals.benchmarks;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.infra.Blackhole;

/** One thread for each core that computes and never waits, as the rest of a loaded application might. */
final class BusyThreads implements AutoCloseable {
    /** The system property that makes a benchmark run beside these threads. */
    static final String PROPERTY = "benchmarks.busy";

    private final List<Thread> threads = new ArrayList<>();

    BusyThreads() {
        for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            Thread thread = new Thread(BusyThreads::compute, "busy-" + i);
            thread.setDaemon(true);
            thread.start();
            threads.add(thread);
        }
    }

    private static void compute() {
        while (!Thread.currentThread().isInterrupted()) {
            Blackhole.consumeCPU(1000);
        }
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
    }
}
