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
import dev.signals.coroutines.internal.engine
import dev.signals.loop.Loop
import kotlin.properties.PropertyDelegateProvider

/**
 * A base class for an object that announces events. It declares each signal in one line. Anyone can connect to the
 * signal, but only the object itself can emit it:
 * ```
 * class Button : SignalOwner() {
 *     val clicked by signal<Int>()
 *     val count: Property<Int> = property(0)
 *
 *     fun click() = clicked.emit(update(count) { it + 1 })
 * }
 * ```
 *
 * A signal is created with the object, and is named after its property. Emitting or asking another object's signal, or
 * setting its property, throws [IllegalArgumentException]. A class that has another superclass can use [signalObject]
 * instead.
 */
public abstract class SignalOwner : SignalObject {
    /** Creates an object on the current loop, if there is one. */
    public constructor() : super()

    /** Creates an object on [loop]. */
    public constructor(loop: Loop) : super(loop)

    /** Creates the last child of [parent], on the parent's loop. */
    public constructor(parent: SignalObject) : super(parent)

    /** Declares a signal of one argument. */
    protected fun <T> signal(): PropertyDelegateProvider<SignalOwner, Lazy<Signal<T>>> = named {
        MutableSignal<T>(this, it)
    }

    /** Declares a signal of no argument. */
    protected fun signal0(): PropertyDelegateProvider<SignalOwner, Lazy<Signal0>> = named { MutableSignal0(this, it) }

    /** Declares a signal of two arguments. */
    protected fun <A, B> signal2(): PropertyDelegateProvider<SignalOwner, Lazy<Signal2<A, B>>> = named {
        MutableSignal2<A, B>(this, it)
    }

    /** Declares a signal of three arguments. */
    protected fun <A, B, C> signal3(): PropertyDelegateProvider<SignalOwner, Lazy<Signal3<A, B, C>>> = named {
        MutableSignal3<A, B, C>(this, it)
    }

    /** Declares a query. */
    protected fun <T, R> query(): PropertyDelegateProvider<SignalOwner, Lazy<Query<T, R>>> = named {
        MutableQuery<T, R>(this, it)
    }

    /** Does [MutableSignal.emit] on a signal of this object. */
    protected fun <T> Signal<T>.emit(value: T): Unit = mutable.emit(value)

    /** Does [MutableSignal0.emit] on a signal of this object. */
    protected fun Signal0.emit(): Unit = mutable.emit()

    /** Does [MutableSignal2.emit] on a signal of this object. */
    protected fun <A, B> Signal2<A, B>.emit(first: A, second: B): Unit = mutable.emit(first, second)

    /** Does [MutableSignal3.emit] on a signal of this object. */
    protected fun <A, B, C> Signal3<A, B, C>.emit(first: A, second: B, third: C): Unit =
        mutable.emit(first, second, third)

    /** The mutable form of a signal of this object, for [emitSuspending] and the other ways to emit. */
    protected val <T> Signal<T>.mutable: MutableSignal<T>
        get() = owned(this) as MutableSignal<T>

    /** The mutable form of a signal of this object. */
    protected val Signal0.mutable: MutableSignal0
        get() = owned(this) as MutableSignal0

    /** The mutable form of a signal of this object. */
    protected val <A, B> Signal2<A, B>.mutable: MutableSignal2<A, B>
        get() = owned(this) as MutableSignal2<A, B>

    /** The mutable form of a signal of this object. */
    protected val <A, B, C> Signal3<A, B, C>.mutable: MutableSignal3<A, B, C>
        get() = owned(this) as MutableSignal3<A, B, C>

    /** The mutable form of a query of this object, which can be asked. */
    protected val <T, R> Query<T, R>.mutable: MutableQuery<T, R>
        get() = owned(this) as MutableQuery<T, R>

    private fun <S : Connectable<*>> owned(signal: S): S {
        require(engine.ownerOf(signal) === this) { "$this cannot emit $signal: only a signal's owner may" }
        return signal
    }

    private fun <S> named(create: (String) -> S) =
        PropertyDelegateProvider<SignalOwner, Lazy<S>> { _, property -> lazyOf(create(property.name)) }

    /** These are not members, which could clash with those of a subclass. */
    protected companion object {
        /** Does [MutableProperty.set] on a property of this object: `set(count, 1)`. */
        public fun <T> SignalOwner.set(property: Property<T>, value: T): Unit = settable(property).set(value)

        /** Does [MutableProperty.update] on a property of this object: `update(count) { it + 1 }`. */
        public fun <T> SignalOwner.update(property: Property<T>, function: (T) -> T): T =
            settable(property).update(function)

        private fun <T> SignalOwner.settable(property: Property<T>): MutableProperty<T> {
            require(property is MutableProperty<T>) {
                "$property is computed and cannot be set. Set its inputs instead"
            }
            require(engine.ownerOf(property.changed()) === this) {
                "$this cannot set $property: only a property's owner may. Create it with property(initial)"
            }
            return property
        }
    }
}
