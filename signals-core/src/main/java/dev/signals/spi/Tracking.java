package dev.signals.spi;

import dev.signals.internal.StateContext;

/** Lets a collection skip the work of a tracked read when nothing would track it. */
public final class Tracking {
    private Tracking() {}

    /** Whether a property that the calling thread reads now becomes an input of a computed or an effect. */
    public static boolean isOn() {
        StateContext context = StateContext.peek();
        return context != null && (context.mode & StateContext.TRACKING) != 0;
    }
}
