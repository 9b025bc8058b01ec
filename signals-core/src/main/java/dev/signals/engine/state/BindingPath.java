package dev.signals.engine.state;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The properties that a change has passed through by way of bindings, latest first, each as its key. */
final class BindingPath {
    /** A longer path gets an index, or a chain of bindings would take quadratic time. */
    private static final int LONGEST_WITHOUT_INDEX = 32;

    /** The version of the set that the change began with. */
    final long origin;

    private final Object key;
    private final @Nullable BindingPath before;
    private final int length;

    /** Holds the keys of this path, and those of the other branches that share the index. */
    private final @Nullable Set<Object> index;

    BindingPath(Object key, @Nullable BindingPath before, long origin) {
        this.origin = origin;
        this.key = key;
        this.before = before;
        this.length = before == null ? 1 : before.length + 1;
        Set<Object> keys = before == null ? null : before.index;
        if (keys == null && length > LONGEST_WITHOUT_INDEX) {
            keys = ConcurrentHashMap.newKeySet();
            for (BindingPath step = before; step != null; step = step.before) {
                keys.add(step.key);
            }
        }
        if (keys != null) {
            keys.add(key);
        }
        this.index = keys;
    }

    boolean contains(Object wanted) {
        BindingPath step = index == null || index.contains(wanted) ? this : null;
        while (step != null && step.key != wanted) {
            step = step.before;
        }
        return step != null;
    }
}
