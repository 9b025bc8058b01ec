package dev.signals.collections;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.spi.Tracking;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The reads and edits that a {@link StateMap} and its views are made of. */
final class MapStore<K, V> {
    final MutableProperty<MapVersion<K, V>> state;
    private final KeyStripes stripes;

    MapStore(Map<K, V> initial) {
        state = new MutableProperty<>(new MapVersion<K, V>().withAll(initial));
        stripes = new KeyStripes(initial.size());
    }

    /**
     * Reads something of one key's value. The computed stands between the key's stripes and the caller, which therefore
     * runs again only if the result differs. Nothing but the caller holds it.
     */
    <R extends @Nullable Object> R read(@Nullable Object key, Function<@Nullable V, R> part) {
        if (key == null || !Tracking.isOn()) {
            return part.apply(state.get().get(key));
        }
        return Property.<R>computed(() -> {
                    stripes.track(key);
                    return part.apply(Property.untracked(state::get).get(key));
                })
                .get();
    }

    /** Gives a key the value that {@code function} makes of its present one. Null stands for no value. */
    Outcome<V> edit(K key, UnaryOperator<@Nullable V> function) {
        Checks.notNull(key, "key");
        Outcome<V> outcome = new Outcome<>();
        run(
                map -> {
                    outcome.before = map.get(key);
                    outcome.after = function.apply(outcome.before);
                    return map.with(key, outcome.after);
                },
                () -> stripes.touch(key));
        return outcome;
    }

    void putAll(Map<K, V> entries) {
        run(map -> map.withAll(entries), () -> entries.keySet().forEach(stripes::touch));
    }

    /** Gives each key the value that {@code function} makes of its entry, and returns whether that changed anything. */
    boolean editEach(Function<Map.Entry<K, V>, @Nullable V> function) {
        return editAll(map -> Reentry.forbid(this, () -> {
            MapVersion<K, V> next = map;
            for (Map.Entry<K, V> entry : map.entries()) {
                next = next.with(entry.getKey(), function.apply(entry));
            }
            return next;
        }));
    }

    void clear() {
        editAll(map -> map.size() == 0 ? map : new MapVersion<>());
    }

    /** Makes an edit whose keys are not known beforehand, and returns whether it changed anything. */
    boolean editAll(UnaryOperator<MapVersion<K, V>> edit) {
        boolean[] changed = {false};
        run(
                map -> {
                    MapVersion<K, V> next = edit.apply(map);
                    changed[0] = next != map;
                    return next;
                },
                stripes::touchAll);
        return changed[0];
    }

    /** The stripes are touched even if nothing changed, since the edit may change something when it runs again. */
    private void run(UnaryOperator<MapVersion<K, V>> edit, Runnable touch) {
        Reentry.check(this);
        Property.batch(() -> {
            int size = state.update(edit).size();
            touch.run();
            stripes.growTo(size);
        });
    }

    /** A key's values around the last run of an edit. Outside a batch, that is the run that took effect. */
    static final class Outcome<V> {
        @Nullable
        V before;

        @Nullable
        V after;
    }
}
