package dev.signals.loop.internal;

import java.util.function.Consumer;

/** A toolkit's way to run its events inside one of its own events, as a modal dialog does. */
@FunctionalInterface
public interface NestedEventLoops {
    /**
     * Runs the toolkit's events on its thread until told to stop. Before the first event, it gives {@code onEnter} the
     * action that tells it so, which will be run inside one of those events.
     */
    void run(Consumer<Runnable> onEnter);
}
