package dev.signals.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Waits for objects to be collected: one through its reference, or several that an instance watches by name. */
public final class Garbage {
    private final Map<Reference<?>, String> watched = new HashMap<>();

    /** Collects repeatedly, with growing pauses, since another thread may still be on its way out of a slot. */
    public static boolean isCollected(Reference<?> reference) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(15);
        for (long pause = 0; !reference.refersTo(null) && System.nanoTime() - deadline < 0; pause += 10_000_000) {
            LockSupport.parkNanos(pause);
            System.gc();
        }
        return reference.refersTo(null);
    }

    /** Fails unless the object is collected. */
    public static void collect(Reference<?> reference) {
        assertThat(isCollected(reference)).as("the object was collected").isTrue();
    }

    public <T> T watch(String name, T object) {
        watched.put(new WeakReference<>(object), name);
        return object;
    }

    /** Fails unless every watched object is collected, and then forgets them. */
    public void assertCollected() {
        assertThat(watched).as("watched objects").isNotEmpty();
        boolean unused = watched.keySet().stream().allMatch(Garbage::isCollected);
        watched.keySet().removeIf(reference -> reference.refersTo(null));
        assertThat(watched.values()).as("still reachable").isEmpty();
    }
}
