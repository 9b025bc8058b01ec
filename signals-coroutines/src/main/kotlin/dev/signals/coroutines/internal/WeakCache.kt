package dev.signals.coroutines.internal

import java.lang.ref.WeakReference
import java.util.WeakHashMap

/** One value for each key, for as long as somebody else holds the value, which may hold its key. */
internal class WeakCache<K : Any, V : Any> {
    private val entries = WeakHashMap<K, WeakReference<V>>()

    /** [create] may run a user's code, so it runs outside the lock. Of two racing values, the first is kept. */
    inline fun getOrPut(key: K, create: () -> V): V = get(key) ?: putIfAbsent(key, create())

    @Synchronized fun get(key: K): V? = entries[key]?.get()

    @Synchronized fun putIfAbsent(key: K, value: V): V = get(key) ?: value.also { set(key, it) }

    @Synchronized
    fun set(key: K, value: V?) {
        entries.remove(key) // An equal key from before could be collected, and take the entry along.
        if (value != null) entries[key] = WeakReference(value)
    }
}
