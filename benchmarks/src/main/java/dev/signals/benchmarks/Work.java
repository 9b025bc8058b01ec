package dev.signals.benchmarks;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says how the report presents a benchmark method. The method's class extends {@link Timed} and has a parameter named
 * {@code peer}. A peer whose name starts with {@code signals} is this library. One that starts with {@code bare} is a
 * lower bound that no application would use, so it never counts as the best peer.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Work {
    /** The row's title. A parameter's name in braces, such as <code>{slots}</code>, stands for its value. */
    String value();

    /** The table that shows the row. */
    Section section();

    /** The tables of the report, in order. */
    enum Section {
        /** What applications do every day. These also run with spinning off, and beside threads that compute. */
        APPLICATION,
        /** Computed properties. */
        STATE,
        /** Single operations, and consumers that have a thread to themselves. */
        BASIC
    }
}
