package dev.signals.coroutines

import dev.signals.Connectable
import dev.signals.MutableProperty
import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.MutableSignal3
import dev.signals.Property
import dev.signals.Query
import dev.signals.Signal
import dev.signals.Signal0
import dev.signals.Signal2
import dev.signals.Signal3
import dev.signals.SignalObject
import dev.signals.coroutines.internal.ScopeObject
import dev.signals.coroutines.internal.engine
import dev.signals.spi.StateAccess
import kotlin.properties.PropertyDelegateProvider

/**
 * Declares a signal of this object in a class that cannot extend [SignalOwner]. Whoever has the object can emit the
 * signal through [mutable], so keep the object private:
 * ```
 * class Editor : ViewModel() {
 *     private val owner = viewModelScope.signalObject()
 *     val saved by owner.signal<String>()
 *
 *     fun save(name: String) = owner.mutable(saved).emit(name)
 * }
 * ```
 *
 * The signal is created at once, is named after its property, and ends when this object closes.
 *
 * @throws IllegalArgumentException if this object is of a subclass of [SignalObject]. Others can reach such an object,
 *   so its class should extend [SignalOwner].
 */
public fun <T> SignalObject.signal(): PropertyDelegateProvider<Any?, Lazy<Signal<T>>> = declare {
    MutableSignal<T>(this, it)
}

/** Declares a signal of no argument, as [signal] does. */
public fun SignalObject.signal0(): PropertyDelegateProvider<Any?, Lazy<Signal0>> = declare { MutableSignal0(this, it) }

/** Declares a signal of two arguments, as [signal] does. */
public fun <A, B> SignalObject.signal2(): PropertyDelegateProvider<Any?, Lazy<Signal2<A, B>>> = declare {
    MutableSignal2<A, B>(this, it)
}

/** Declares a signal of three arguments, as [signal] does. */
public fun <A, B, C> SignalObject.signal3(): PropertyDelegateProvider<Any?, Lazy<Signal3<A, B, C>>> = declare {
    MutableSignal3<A, B, C>(this, it)
}

/** Declares a query, as [signal] does. */
public fun <T, R> SignalObject.query(): PropertyDelegateProvider<Any?, Lazy<Query<T, R>>> = declare {
    MutableQuery<T, R>(this, it)
}

/**
 * Returns the mutable form of a signal of this object, which can emit. Any thread may call this, also after the object
 * has closed.
 *
 * @throws IllegalArgumentException if the signal has another owner, or this object is of a subclass of [SignalObject]
 */
public fun <T> SignalObject.mutable(signal: Signal<T>): MutableSignal<T> = owned(signal, signal)

/** Returns the mutable form of a signal of no argument of this object. */
public fun SignalObject.mutable(signal: Signal0): MutableSignal0 = owned(signal, signal)

/** Returns the mutable form of a signal of two arguments of this object. */
public fun <A, B> SignalObject.mutable(signal: Signal2<A, B>): MutableSignal2<A, B> = owned(signal, signal)

/** Returns the mutable form of a signal of three arguments of this object. */
public fun <A, B, C> SignalObject.mutable(signal: Signal3<A, B, C>): MutableSignal3<A, B, C> = owned(signal, signal)

/** Returns the mutable form of a query of this object. */
public fun <T, R> SignalObject.mutable(query: Query<T, R>): MutableQuery<T, R> = owned(query, query)

/**
 * Returns the mutable form of a property of this object, which can be set. Declare one that others can only read as
 * `val count: Property<Int> = owner.property(0)`.
 *
 * @throws IllegalArgumentException if the property is computed or has another owner, or this object is of a subclass of
 *   [SignalObject]
 */
public fun <T> SignalObject.mutable(property: Property<T>): MutableProperty<T> = owned(property, property.changed())

private fun <S> SignalObject.declare(create: (String) -> S): PropertyDelegateProvider<Any?, Lazy<S>> {
    requirePlain()
    return PropertyDelegateProvider { _, property -> lazyOf(create(property.name)) }
}

private inline fun <reified M> SignalObject.owned(member: Any, signal: Connectable<*>): M {
    requirePlain()
    require(member is M) { "$signal is derived from others and has no mutable form. Change its source instead" }
    require(engine.ownerOf(signal) === this) {
        "$this does not own $signal. Call mutable on the object that declared it"
    }
    return member
}

/** Without this check, anyone who holds a [SignalOwner] could emit its signals. */
private fun SignalObject.requirePlain() =
    require(this is ScopeObject || this is StateAccess.EffectOwner || javaClass == SignalObject::class.java) {
        "${javaClass.name} extends SignalObject, so anyone who holds it could emit its signals this way. Extend " +
            "SignalOwner and emit from inside the class, or keep a private SignalObject in a field"
    }
