package dev.signals.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Warmup;

/** Longer runs, for works that have much code to compile or that keep the JIT compiler waiting for a core. */
@Warmup(iterations = 7, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 250, timeUnit = TimeUnit.MILLISECONDS)
public abstract class TimedAcrossThreads extends Timed {}
