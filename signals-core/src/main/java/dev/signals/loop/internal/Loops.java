package dev.signals.loop.internal;

import dev.signals.internal.Platform;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.waiting.DeadlockDetector;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the current loop, and the core behind any {@link Loop}. */
public final class Loops {
    /** Cores of the loops that users implement; each holds its loop weakly. */
    private static final Map<Key, HostedLoop> FOREIGN = new ConcurrentHashMap<>();

    private static final ReferenceQueue<Loop> GONE = new ReferenceQueue<>();

    /** Toolkit loops, in the order in which they may claim a thread. */
    private static final List<WeakReference<HostedLoop>> TOOLKITS = new CopyOnWriteArrayList<>();

    private static volatile @Nullable Function<ThreadLoop, EventLoop> wrap;
    private static volatile @Nullable Function<EventLoop, ThreadLoop> unwrap;

    static {
        DeadlockDetector.findHostedLoopsWith(Loops::currentHosted);
    }

    private Loops() {}

    /** Called once by {@link EventLoop}, which so keeps its core out of its API. */
    public static void knowEventLoops(
            Function<ThreadLoop, EventLoop> wrapper, Function<EventLoop, ThreadLoop> unwrapper) {
        wrap = wrapper;
        unwrap = unwrapper;
    }

    static EventLoop faceFor(ThreadLoop core) {
        Platform.initialise(EventLoop.class);
        return Objects.requireNonNull(wrap).apply(core);
    }

    public static LoopCore core(Loop loop) {
        if (loop instanceof LoopCore core) {
            return core;
        }
        if (loop instanceof EventLoop events) {
            return Objects.requireNonNull(unwrap).apply(events);
        }
        HostedLoop known = FOREIGN.get(new Key(loop, null));
        if (known != null) {
            return known;
        }
        for (Object gone = GONE.poll(); gone != null; gone = GONE.poll()) {
            FOREIGN.remove((Key) gone);
        }
        HostedLoop fresh = new HostedLoop.Foreign(loop);
        known = FOREIGN.putIfAbsent(new Key(loop, GONE), fresh);
        return known != null ? known : fresh;
    }

    /** Makes a toolkit loop. Where two share a thread, the latest that is {@code preferred} is current there. */
    public static Loop hosted(
            String name, Executor post, BooleanSupplier isLoopThread, LoopClock clock, boolean preferred) {
        HostedLoop loop = new HostedLoop.Toolkit(name, post, isLoopThread, clock);
        synchronized (TOOLKITS) {
            TOOLKITS.removeIf(known -> known.get() == null);
            TOOLKITS.add(preferred ? 0 : TOOLKITS.size(), new WeakReference<>(loop));
        }
        return loop;
    }

    public static @Nullable Loop current() {
        ThreadState state = ThreadState.peek();
        if (state != null && state.loop != null) {
            return state.loop.face();
        }
        ThreadLoop own = ThreadLoop.ofCurrentThread();
        if (own != null) {
            return own.face();
        }
        for (WeakReference<HostedLoop> known : TOOLKITS) {
            HostedLoop loop = known.get();
            if (loop != null && loop.isCurrent()) {
                return loop;
            }
        }
        return null;
    }

    /** The hosted loops that the caller is on. Only they can say so, and only on that thread. */
    static List<HostedLoop> currentHosted() {
        List<HostedLoop> loops = new ArrayList<>(FOREIGN.values());
        for (WeakReference<HostedLoop> known : TOOLKITS) {
            loops.add(known.get());
        }
        loops.removeIf(loop -> loop == null || !loop.isCurrent());
        return loops;
    }

    /** A loop by identity, held weakly. */
    private static final class Key extends WeakReference<Loop> {
        private final int hash;

        Key(Loop loop, @Nullable ReferenceQueue<Loop> queue) {
            super(loop, queue);
            hash = System.identityHashCode(loop);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other == this || (other instanceof Key key && get() != null && get() == key.get());
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
