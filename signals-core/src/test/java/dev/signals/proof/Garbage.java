package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;

/** Objects that must become unreachable. */
final class Garbage {
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
    private final Map<Reference<?>, String> alive = new HashMap<>();

    <T> T watch(String name, T object) {
        alive.put(new WeakReference<>(object, collected), name);
        return object;
    }

    /** Collects repeatedly, since another thread may still be on its way out of a slot. */
    void assertCollected() throws InterruptedException {
        assertThat(alive).as("watched objects").isNotEmpty();
        for (int attempt = 0; attempt < 60 && !alive.isEmpty(); attempt++) {
            System.gc();
            for (Reference<?> gone = collected.remove(250); gone != null; gone = collected.poll()) {
                alive.remove(gone);
            }
        }
        assertThat(alive.values()).as("still reachable").isEmpty();
    }
}
