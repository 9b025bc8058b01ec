package dev.signals.collections;

import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;

/** Gives something of each entry in one version of a map. */
final class EntryIterator<K, V, T> implements Iterator<T> {
    private final Iterator<Map.Entry<K, V>> entries;
    private final Function<Map.Entry<K, V>, T> part;

    EntryIterator(MapVersion<K, V> version, Function<Map.Entry<K, V>, T> part) {
        this.entries = version.entries().iterator();
        this.part = part;
    }

    @Override
    public boolean hasNext() {
        return entries.hasNext();
    }

    @Override
    public T next() {
        return part.apply(entries.next());
    }

    @Override
    public void remove() {
        throw new UnsupportedOperationException("A snapshot or an iterator of a StateMap cannot be changed."
                + " Edit the map itself, for example with removeIf on its keys, values or entries");
    }
}
