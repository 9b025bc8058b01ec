package dev.signals.spi;

import org.jspecify.annotations.Nullable;

/** What a query hands to an adapter's slot. */
public interface Question<T extends @Nullable Object, R extends @Nullable Object> {
    /** What is asked. */
    T value();

    /** Gives the slot's answer, before its turn is finished. */
    void answer(R answer);
}
