package dev.signals.coroutines.internal

import java.lang.ref.WeakReference
import java.util.WeakHashMap

/** One value for each key, for as long as somebody else holds the value, which may hold its key. */
internal class WeakCache<K : Any, V : Any> {
    private class Entry<K : Any, V : Any>(key: K, value: V) : WeakReference<V>(value) {
        val key = WeakReference(key)
    }

    private val entries = WeakHashMap<K, Entry<K, V>>()

    /** The entry that was found last. A series of calls on one dispatcher finds it here, without the lock. */
    @Volatile private var last: Entry<K, V>? = null

    /** [create] may run a user's code, so it runs outside the lock. Of two racing values, the first is kept. */
    inline fun getOrPut(key: K, create: () -> V): V = get(key) ?: putIfAbsent(key, create())

    fun get(key: K): V? = last?.takeIf { it.key.get() === key }?.get() ?: lookUp(key)

    @Synchronized private fun lookUp(key: K): V? = entries[key]?.also { last = it }?.get()

    @Synchronized fun putIfAbsent(key: K, value: V): V = get(key) ?: value.also { set(key, it) }

    @Synchronized
    fun set(key: K, value: V?) {
        last = null
        entries.remove(key) // An equal key from before could be collected, and take the entry along.
        if (value != null) entries[key] = Entry(key, value)
    }
}
