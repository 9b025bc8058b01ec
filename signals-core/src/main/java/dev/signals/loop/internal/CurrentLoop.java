package dev.signals.loop.internal;

import dev.signals.loop.waiting.DeadlockDetector;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Finds the loop that the calling thread is on. It asks toolkits, which is user code, so no caller may hold a lock. */
public final class CurrentLoop {
    /** The toolkit loops, in the order in which they are asked. */
    private static final List<WeakReference<ToolkitLoop>> TOOLKITS = new CopyOnWriteArrayList<>();

    private CurrentLoop() {}

    static ToolkitLoop register(ToolkitLoop loop, boolean preferred) {
        synchronized (TOOLKITS) {
            TOOLKITS.removeIf(known -> known.get() == null);
            TOOLKITS.add(preferred ? 0 : TOOLKITS.size(), new WeakReference<>(loop));
        }
        return LiveLoops.add(loop);
    }

    /** Lets the deadlock detector know which hosted loops a blocked thread keeps from running. */
    static void showHostedLoopsToDetector() {
        DeadlockDetector.findHostedLoopsWith(CurrentLoop::findAllHosted);
    }

    /** The loop whose call is running, or else the thread's own event loop, or else the toolkit of this thread. */
    public static @Nullable LoopCore find() {
        ThreadState state = ThreadState.peek();
        if (state != null && state.loop != null) {
            return state.loop;
        }
        ThreadLoop own = ThreadBinding.ofCurrentThread();
        if (own != null) {
            return own;
        }
        for (WeakReference<ToolkitLoop> known : TOOLKITS) {
            ToolkitLoop loop = known.get();
            if (loop != null && loop.isCurrent()) {
                return loop;
            }
        }
        return null;
    }

    /** Like {@link #find}, but also asks every loop that a user has implemented, which is slower. */
    static @Nullable LoopCore findIncludingUserLoops() {
        LoopCore current = find();
        if (current != null) {
            return current;
        }
        List<HostedLoop> hosted = findAllHosted();
        return hosted.isEmpty() ? null : hosted.get(0);
    }

    /** Every hosted loop that the calling thread is on. */
    static List<HostedLoop> findAllHosted() {
        List<HostedLoop> loops = new ArrayList<>(Loops.USER_LOOPS.values());
        for (WeakReference<ToolkitLoop> known : TOOLKITS) {
            loops.add(known.get());
        }
        loops.removeIf(loop -> loop == null || !loop.isCurrent());
        return loops;
    }
}
