/** Signals beside its peers. {@link dev.signals.benchmarks.Report} runs it all. */
@NullMarked
package dev.signals.benchmarks;

import org.jspecify.annotations.NullMarked;
