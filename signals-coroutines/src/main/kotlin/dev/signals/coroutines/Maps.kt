package dev.signals.coroutines

import dev.signals.Property
import dev.signals.Signal
import dev.signals.coroutines.internal.NamedMap

// The members of these names give way to them. To Kotlin their results have platform types, which would let null pass.

/** Does [Property.map], with a result that is nullable if that of [function] is. */
public fun <T, R> Property<T>.map(function: (T) -> R): Property<R> = map<R>(NamedMap(function))

/** Does [Signal.map], with a result that is nullable if that of [function] is. */
public fun <T, R> Signal<T>.map(function: (T) -> R): Signal<R> = map<R>(NamedMap(function))
