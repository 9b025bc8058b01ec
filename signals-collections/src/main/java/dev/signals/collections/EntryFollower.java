package dev.signals.collections;

import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells an {@link EntryListener} how each map differs from the one that it was last shown. Removals come first. */
final class EntryFollower<K extends @Nullable Object, V extends @Nullable Object> extends Follower<Map<K, V>> {
    private final EntryListener<K, V> listener;
    private Map<K, V> shown = Collections.emptyMap();

    EntryFollower(SignalObject receiver, EntryListener<K, V> listener) {
        super(receiver);
        this.listener = listener;
    }

    @Override
    Map<K, V> stable(Map<K, V> map) {
        return map instanceof MapSnapshot ? map : new LinkedHashMap<>(map);
    }

    @Override
    @SuppressWarnings("NullAway") // A value is null only where V allows it.
    void show(Map<K, V> next) {
        Collection<K> edited = shown instanceof MapSnapshot<K, V> before && next instanceof MapSnapshot<K, V> after
                ? after.version.keysEditedSince(before.version)
                : null;
        List<Runnable> calls = new ArrayList<>();
        for (K key : edited == null ? shown.keySet() : edited) {
            if (!next.containsKey(key)) {
                calls.add(() -> listener.removed(key));
            }
        }
        for (K key : edited == null ? next.keySet() : edited) {
            V value = next.get(key);
            if (!shown.containsKey(key)) {
                calls.add(() -> listener.inserted(key, value));
            } else if (next.containsKey(key) && !Objects.equals(shown.get(key), value)) {
                calls.add(() -> listener.replaced(key, value));
            }
        }
        shown = next;
        calls.forEach(this::tell);
    }
}
