package dev.signals.engine.connections;

import dev.signals.engine.objects.QueuedCall;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Counts the calls that wait to run, for snapshots. It searches each loop's queue once, so that emits need count nothing. */
public final class PendingCallCounter {
    private final Set<TaskQueue> searched = new HashSet<>();
    private final Map<Object, Integer> queued = new HashMap<>();

    public int pendingCalls(Link link) {
        if (!(link instanceof TrackedLink tracked)) {
            return 0;
        }
        if (link instanceof PulledLink pulled && searched.add(pulled.queue)) {
            pulled.queue.forEach(entry -> count(entry, pulled.handle));
        } else if (tracked.consumer() instanceof LoopCore loop && searched.add(loop.queue)) {
            loop.queue.forEach(task -> {
                if (task instanceof QueuedCall call && call.source() instanceof LinkHandle handle) {
                    count(call.target, handle);
                }
            });
        }
        return queued.getOrDefault(tracked.handle, 0) + (tracked.gate == null ? 0 : tracked.gate.size());
    }

    /** A token's value is counted in its gate, and a withdrawn blocking call will never run. */
    private void count(Object call, LinkHandle handle) {
        if (!(call instanceof TokenTarget || call instanceof PulledLink.Token)
                && !(call instanceof Wait wait && wait.isDone())) {
            queued.merge(handle, 1, Integer::sum);
        }
    }
}
