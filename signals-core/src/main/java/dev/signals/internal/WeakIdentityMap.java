package dev.signals.internal;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent map that holds its keys weakly and compares them by identity, so it never calls a user's {@code equals}.
 * A value must not refer strongly to its key.
 */
public final class WeakIdentityMap<K, V> {
    private final Map<Key, V> entries = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    public @Nullable V get(K key) {
        return entries.get(new Key(key, null));
    }

    /** Returns the key's value, creating it if need be. {@code create} runs under no lock, so racing threads may each call it. */
    public V getOrCreate(K key, Function<? super K, ? extends V> create) {
        V known = get(key);
        if (known != null) {
            return known;
        }
        for (Object gone = collected.poll(); gone != null; gone = collected.poll()) {
            entries.remove((Key) gone);
        }
        V fresh = create.apply(key);
        known = entries.putIfAbsent(new Key(key, collected), fresh);
        return known != null ? known : fresh;
    }

    /** A live view of the values, which may include some whose keys have been collected. */
    public Collection<V> values() {
        return entries.values();
    }

    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object key, @Nullable ReferenceQueue<Object> queue) {
            super(key, queue);
            hash = System.identityHashCode(key);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other == this || (other instanceof Key key && get() != null && get() == key.get());
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
