package dev.signals.collections;

import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The argument of {@code removeAll} or {@code retainAll} as a predicate. An edit may run again when its batch ends, and the
 * caller may have changed the collection by then, so each answer is remembered. A copy of the collection would lose its
 * own idea of equality.
 */
final class Members {
    private Members() {}

    /** Tests whether {@code collection} contains that part of a candidate. */
    static <T extends @Nullable Object> Predicate<T> of(Collection<?> collection, Function<T, ?> part) {
        Checks.notNull(collection, "collection");
        IdentityHashMap<T, Boolean> answers = new IdentityHashMap<>();
        return candidate -> answers.computeIfAbsent(candidate, unused -> collection.contains(part.apply(candidate)));
    }
}
