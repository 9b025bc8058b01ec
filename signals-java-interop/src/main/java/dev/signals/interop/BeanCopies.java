package dev.signals.interop;

import dev.signals.MutableProperty;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Ends the echo between beans whose getters return copies that have no {@code equals}. Such a copy may or may not be a
 * correction, so the property takes it, but only once from each bean for one change.
 */
final class BeanCopies {
    /** The last such copy that each property took. Everything is held weakly. */
    private static final Map<MutableProperty<?>, BeanCopies> LAST = new WeakHashMap<>();

    private final Set<BeanBinding<?>> madeBy = Collections.newSetFromMap(new WeakHashMap<>());
    private WeakReference<@Nullable Object> copy = new WeakReference<>(null);

    private BeanCopies() {}

    /** Notes a bean's copy of {@code original}, unless that already stems from a copy by the same bean. */
    static synchronized boolean add(
            MutableProperty<?> property, BeanBinding<?> binding, @Nullable Object original, @Nullable Object copy) {
        BeanCopies last = LAST.computeIfAbsent(property, unused -> new BeanCopies());
        if (original == null || last.copy.get() != original) {
            last.madeBy.clear();
        }
        if (!last.madeBy.add(binding)) {
            return false;
        }
        last.copy = new WeakReference<>(copy);
        return true;
    }
}
