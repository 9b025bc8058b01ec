package dev.signals.collections

/** Creates a [StateList] of [rows]. */
@JvmSynthetic public fun <E> stateListOf(vararg rows: E): StateList<E> = StateList(rows.asList())

/** Creates a [StateMap] of [entries], in their order. Of two entries with one key, the later gives the value. */
@JvmSynthetic
public fun <K : Any, V : Any> stateMapOf(vararg entries: Pair<K, V>): StateMap<K, V> = StateMap(entries.toMap())
