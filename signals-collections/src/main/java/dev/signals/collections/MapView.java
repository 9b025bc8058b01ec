package dev.signals.collections;

import dev.signals.Property;
import java.util.AbstractCollection;
import java.util.AbstractMap.SimpleEntry;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The live keys, values or entries of a {@link StateMap}. Each read takes one snapshot, and each removal is one edit. */
abstract class MapView<K, V, T> extends AbstractCollection<T> {
    final MapStore<K, V> store;

    private MapView(MapStore<K, V> store) {
        this.store = store;
    }

    abstract T partOf(Map.Entry<K, V> entry);

    @Override
    public int size() {
        return store.state.get().size();
    }

    @Override
    public Iterator<T> iterator() {
        return new EntryIterator<>(store.state.get(), this::partOf);
    }

    @Override
    public Spliterator<T> spliterator() {
        MapVersion<K, V> version = store.state.get();
        int traits = Spliterator.ORDERED | Spliterator.NONNULL | (this instanceof Set ? Spliterator.DISTINCT : 0);
        return Spliterators.spliterator(new EntryIterator<>(version, this::partOf), version.size(), traits);
    }

    @Override
    public boolean containsAll(Collection<?> others) {
        // A computed sees the map at one moment, however many reads it makes.
        return Property.<Boolean>computed(() -> super.containsAll(others)).get();
    }

    @Override
    public boolean removeIf(Predicate<? super T> filter) {
        Checks.notNull(filter, "filter");
        return removeEntries(entry -> filter.test(partOf(entry)));
    }

    private boolean removeEntries(Predicate<Map.Entry<K, V>> filter) {
        return store.editEach(entry -> filter.test(entry) ? null : entry.getValue());
    }

    @Override
    public boolean removeAll(Collection<?> others) {
        return removeEntries(Members.of(others, this::partOf));
    }

    @Override
    public boolean retainAll(Collection<?> others) {
        return removeEntries(Members.of(others, this::partOf).negate());
    }

    @Override
    public void clear() {
        store.clear();
    }

    static final class Values<K, V> extends MapView<K, V, V> {
        Values(MapStore<K, V> store) {
            super(store);
        }

        @Override
        V partOf(Map.Entry<K, V> entry) {
            return entry.getValue();
        }

        @Override
        public boolean remove(@Nullable Object value) {
            return store.editAll(map -> {
                for (Map.Entry<K, V> entry : map.entries()) {
                    if (entry.getValue().equals(value)) {
                        return map.with(entry.getKey(), null);
                    }
                }
                return map;
            });
        }
    }

    private abstract static class SetView<K, V, T> extends MapView<K, V, T> implements Set<T> {
        final StateMap<K, V> map;

        SetView(StateMap<K, V> map, MapStore<K, V> store) {
            super(store);
            this.map = map;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other == this || (other instanceof Set<?> set && new HashSet<>(this).equals(set));
        }

        @Override
        public int hashCode() {
            return stream().mapToInt(Object::hashCode).sum();
        }
    }

    static final class Keys<K, V> extends SetView<K, V, K> {
        Keys(StateMap<K, V> map, MapStore<K, V> store) {
            super(map, store);
        }

        @Override
        K partOf(Map.Entry<K, V> entry) {
            return entry.getKey();
        }

        @Override
        public boolean contains(@Nullable Object key) {
            return map.containsKey(key);
        }

        @Override
        public boolean remove(@Nullable Object key) {
            return map.remove(key) != null;
        }
    }

    static final class Entries<K, V> extends SetView<K, V, Map.Entry<K, V>> {
        Entries(StateMap<K, V> map, MapStore<K, V> store) {
            super(map, store);
        }

        @Override
        Map.Entry<K, V> partOf(Map.Entry<K, V> entry) {
            return new SimpleEntry<>(entry) {
                @Override
                public V setValue(V value) {
                    map.put(getKey(), value);
                    return super.setValue(value);
                }
            };
        }

        @Override
        public boolean contains(@Nullable Object other) {
            return other instanceof Map.Entry<?, ?> entry
                    && entry.getValue() != null
                    && entry.getValue().equals(map.get(entry.getKey()));
        }

        @Override
        public boolean remove(@Nullable Object other) {
            return other instanceof Map.Entry<?, ?> entry && map.remove(entry.getKey(), entry.getValue());
        }
    }
}
