package dev.signals.engine.flowcontrol;

import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** An emitter's wait for room in a bounded connection. */
abstract class RoomWait extends Wait {
    private final Outlet outlet;

    RoomWait(Outlet outlet, @Nullable Duration timeout) {
        super(timeout, true);
        this.outlet = outlet;
    }

    @Override
    protected final @Nullable Object target() {
        return outlet.consumer();
    }

    @Override
    protected final void beforeSleep() {
        checkTargetRuns();
    }

    @Override
    public final Object source() {
        return outlet.source();
    }

    @Override
    public final String toString() {
        return "room in the queue of " + outlet + ", on " + target();
    }
}
