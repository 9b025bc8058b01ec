package dev.signals.collections;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A version of a {@link StateMap} as an immutable map. */
final class MapSnapshot<K, V> extends AbstractMap<K, V> {
    final MapVersion<K, V> version;

    MapSnapshot(MapVersion<K, V> version) {
        this.version = version;
    }

    @Override
    public int size() {
        return version.size();
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        return version.get(key);
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return get(key) != null;
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return version.size();
            }

            @Override
            public Iterator<Entry<K, V>> iterator() {
                return new EntryIterator<>(version, entry -> entry);
            }
        };
    }

    /** A property compares each snapshot with the one before, so this looks only at the keys that were edited. */
    @Override
    @SuppressWarnings("unchecked") // The other map is only read.
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof MapSnapshot<?, ?> snapshot)) {
            return super.equals(other);
        }
        MapVersion<K, V> that = (MapVersion<K, V>) snapshot.version;
        if (size() != that.size() || that.lastEditIsMissingFrom(version) || version.lastEditIsMissingFrom(that)) {
            return false;
        }
        Set<K> edited = that.keysEditedSince(version);
        if (edited == null) {
            edited = version.keysEditedSince(that);
        }
        return edited == null
                ? super.equals(other)
                : edited.stream().allMatch(key -> Objects.equals(get(key), that.get(key)));
    }

    @Override
    public int hashCode() {
        return super.hashCode();
    }
}
