package dev.signals.collections;

import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;
import org.pcollections.PSortedMap;
import org.pcollections.TreePMap;

/**
 * The contents of a {@link StateMap} at one moment. An edit gives a new version, or this one if it changes nothing, so
 * versions are compared by identity. Entries are numbered in the order of their insertion, and the history names them by
 * number, so that it keeps no removed key alive.
 */
final class MapVersion<K, V> {
    private final PMap<K, Numbered<K, V>> byKey;
    private final PSortedMap<Long, Map.Entry<K, V>> byNumber;
    private final History history;

    MapVersion() {
        this(HashTreePMap.empty(), TreePMap.empty(), new History());
    }

    private MapVersion(PMap<K, Numbered<K, V>> byKey, PSortedMap<Long, Map.Entry<K, V>> byNumber, History history) {
        this.byKey = byKey;
        this.byNumber = byNumber;
        this.history = history;
    }

    int size() {
        return byKey.size();
    }

    @Nullable
    V get(@Nullable Object key) {
        Numbered<K, V> entry = byKey.get(key);
        return entry == null ? null : entry.getValue();
    }

    Collection<Map.Entry<K, V>> entries() {
        return byNumber.values();
    }

    /** Gives {@code key} a value, or removes it for null. */
    MapVersion<K, V> with(K key, @Nullable V value) {
        Numbered<K, V> old = byKey.get(key);
        if (value == null) {
            return old == null ? this : edited(byKey.minus(key), byNumber.minus(old.number), old.number);
        }
        if (old != null && old.getValue().equals(value)) {
            return this;
        }
        Numbered<K, V> entry = old != null
                ? new Numbered<>(old.number, old.getKey(), value)
                : new Numbered<>(byNumber.isEmpty() ? 0 : byNumber.lastKey() + 1, key, value);
        return edited(byKey.plus(entry.getKey(), entry), byNumber.plus(entry.number, entry), entry.number);
    }

    MapVersion<K, V> withAll(Map<K, V> others) {
        MapVersion<K, V> next = this;
        for (Map.Entry<K, V> entry : others.entrySet()) {
            next = next.with(entry.getKey(), entry.getValue());
        }
        return next;
    }

    private MapVersion<K, V> edited(
            PMap<K, Numbered<K, V>> nextByKey, PSortedMap<Long, Map.Entry<K, V>> nextByNumber, long number) {
        return new MapVersion<>(nextByKey, nextByNumber, history.plus(number, 0, 0, nextByKey.size()));
    }

    /** The keys that may differ from {@code earlier}, new ones in their order, or null if the edits are not known. */
    @Nullable
    Set<K> keysEditedSince(MapVersion<K, V> earlier) {
        List<History.Edit> edits = history.since(earlier.history);
        if (edits == null) {
            return null;
        }
        Set<K> keys = new LinkedHashSet<>();
        for (long number : edits.stream().mapToLong(edit -> edit.at).sorted().toArray()) {
            earlier.addKey(number, keys);
            addKey(number, keys);
        }
        return keys;
    }

    private void addKey(long number, Set<K> keys) {
        Map.Entry<K, V> entry = byNumber.get(number);
        if (entry != null) {
            keys.add(entry.getKey());
        }
    }

    /** Whether the last edit left an entry that {@code other} lacks, which quickly tells most versions apart. */
    boolean lastEditIsMissingFrom(MapVersion<K, V> other) {
        Map.Entry<K, V> entry = byNumber.get(history.last().at);
        return entry != null && !entry.getValue().equals(other.get(entry.getKey()));
    }

    private static final class Numbered<K, V> extends SimpleImmutableEntry<K, V> {
        final long number;

        Numbered(long number, K key, V value) {
            super(key, value);
            this.number = number;
        }
    }
}
