/**
 * JMH benchmarks of Signals beside its peers, and the program that publishes their results.
 *
 * <p>Each benchmark extends {@code Timed}, chooses a library by its {@code peer} parameter, and names its row with
 * {@code Work}. Every peer carries a {@code Message} to a {@code Sink}. {@code ColdStart}, {@code CpuCost},
 * {@code Footprint} and {@code Growth} measure what JMH cannot.
 *
 * <p>{@code Report} is the program. It runs each {@code Group}, which finds its benchmarks as {@code Case}s and saves
 * their {@code Score}s. {@code Tables} and {@code Chart} present the saved results, and {@code Pages} writes them into
 * the documentation. {@code Comparison} is a second program, which measures this version beside an earlier one.
 */
@NullMarked
package dev.signals.benchmarks;

import org.jspecify.annotations.NullMarked;
