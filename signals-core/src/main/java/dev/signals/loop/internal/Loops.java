package dev.signals.loop.internal;

import dev.signals.internal.WeakIdentityMap;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Maps each public {@link Loop} to the {@link LoopCore} that does its work. */
public final class Loops {
    static final WeakIdentityMap<Loop, UserLoop> USER_LOOPS = new WeakIdentityMap<>();

    private static volatile @Nullable Function<ThreadLoop, EventLoop> wrap;
    private static volatile @Nullable Function<EventLoop, ThreadLoop> unwrap;

    private Loops() {}

    /** Called once by {@link EventLoop}, which can then keep its constructor and its core private. */
    public static void knowEventLoops(
            Function<ThreadLoop, EventLoop> wrapper, Function<EventLoop, ThreadLoop> unwrapper) {
        wrap = wrapper;
        unwrap = unwrapper;
    }

    static EventLoop faceFor(ThreadLoop core) {
        if (wrap == null) {
            try {
                Class.forName("dev.signals.loop.EventLoop"); // Runs its static block, in a way that shrinkers follow.
            } catch (ClassNotFoundException impossible) {
                throw new AssertionError(impossible);
            }
        }
        return Objects.requireNonNull(wrap).apply(core);
    }

    /** The loop's core. The first call for a loop that a user has implemented calls its {@code toString}. */
    public static LoopCore core(Loop loop) {
        if (loop instanceof LoopCore core) {
            return core;
        }
        if (loop instanceof EventLoop events) {
            return Objects.requireNonNull(unwrap).apply(events);
        }
        return USER_LOOPS.getOrCreate(loop, key -> LiveLoops.add(new UserLoop(key)));
    }
}
