package dev.signals.coroutines.internal

import java.lang.ref.WeakReference
import java.util.WeakHashMap

/** One value for each key, for as long as somebody else holds the value, which may hold its key. */
internal class WeakCache<K : Any, V : Any> {
    private val entries = WeakHashMap<K, WeakReference<V>>()

    @Synchronized
    fun getOrPut(key: K, create: () -> V): V =
        entries[key]?.get()
            ?: create().also {
                entries.remove(key) // An equal key from before could be collected, and take the entry along.
                entries[key] = WeakReference(it)
            }
}
