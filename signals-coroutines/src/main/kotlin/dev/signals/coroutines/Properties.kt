package dev.signals.coroutines

import dev.signals.MutableProperty
import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.coroutines.internal.DelegateSearch
import dev.signals.coroutines.internal.StateFlows
import java.util.function.BiFunction
import java.util.function.Function
import kotlin.reflect.KMutableProperty0
import kotlin.reflect.KProperty
import kotlin.reflect.KProperty0
import kotlinx.coroutines.flow.StateFlow

/** Creates a property of this object, to keep or to delegate to: `var volume by property(0)`. */
public fun <T> SignalObject.property(initial: T): MutableProperty<T> = MutableProperty(this, initial)

/** Creates a property of this object that starts as null. This overload makes sure that its type is nullable. */
public fun <T> SignalObject.property(initial: Nothing?): MutableProperty<T?> = MutableProperty<T?>(this, initial)

/** Creates a property of this object that compares values with [same]; see [MutableProperty.withEquality]. */
public fun <T> SignalObject.property(initial: T, same: (old: T, new: T) -> Boolean): MutableProperty<T> =
    MutableProperty.withEquality(this, initial, same)

/**
 * A property for one part of this one's value, as [MutableProperty.lens] makes it: `val name = form.lens(Form::name) {
 * copy(name = it) }`.
 */
public fun <T, R> MutableProperty<T>.lens(part: (T) -> R, with: T.(R) -> T): MutableProperty<R> =
    lens<R>(Function(part), BiFunction(with))

/** The present value, as [Property.get] returns it. */
public val <T> Property<T>.value: T
    get() = get()

/** The present value. Reading it does [Property.get], and assigning to it does [MutableProperty.set]. */
public var <T> MutableProperty<T>.value: T
    get() = get()
    set(value) = set(value)

/** Reads a delegated property, as [Property.get] does. */
public operator fun <T> Property<T>.getValue(thisRef: Any?, property: KProperty<*>): T =
    DelegateSearch.read(this, thisRef, property)

/** Reads a delegated property. This overload keeps the property's type non-null where `T` is. */
public operator fun <T> MutableProperty<T>.getValue(thisRef: Any?, property: KProperty<*>): T =
    DelegateSearch.read(this, thisRef, property)

/** Sets a delegated property, as [MutableProperty.set] does: a change is emitted on the calling thread. */
public operator fun <T> MutableProperty<T>.setValue(thisRef: Any?, property: KProperty<*>, value: T): Unit = set(value)

/**
 * The [Property] that this Kotlin property delegates to: `player::volume.asProperty().changed()`. It calls the getter
 * once, on this thread, but does not run a computed's function. It needs no reflection library.
 *
 * @throws IllegalArgumentException if it is not delegated to one, even if its getter reads one
 */
public fun <T> KProperty0<T>.asProperty(): Property<T> {
    val found =
        requireNotNull(DelegateSearch.find(this)) {
            "'$name' is not delegated to a Property. Declare it as: var $name by property(initial)"
        }
    @Suppress("UNCHECKED_CAST")
    return found as Property<T>
}

/**
 * Like [asProperty], for updating or binding a delegated `var`: `::count.asMutableProperty().update { it + 1 }`. Only
 * code that may call the setter can call this.
 *
 * @throws IllegalArgumentException if it is not delegated to a [MutableProperty]
 */
public fun <T> KMutableProperty0<T>.asMutableProperty(): MutableProperty<T> =
    requireNotNull(asProperty() as? MutableProperty<T>) {
        "'$name' is delegated to a computed, which cannot be set. Declare it as: var $name by property(initial)"
    }

/**
 * This property as a state flow, which needs no scope. The flows of one property are equal, and their `value` is
 * [Property.get].
 *
 * A collector gets the present value, and then the latest after each change, as from a `MutableStateFlow`: it skips the
 * values that it was too slow for, and runs inside the set if its dispatcher needs no dispatch there. It observes the
 * property only while it collects. It never completes, and keeps getting values when the owner is blocked or closed.
 *
 * If a computed has failed, `value` and a new `collect` throw its exception. A collector that is running skips the
 * failure, which the set throws, and gets the next value.
 */
public fun <T> Property<T>.asStateFlow(): StateFlow<T> = StateFlows.of(this)

/**
 * This state flow as a property, which computeds and effects can depend on. It needs no scope and is never stale: each
 * read asks the flow. The flow is collected only while the property is observed, and listeners then run inside the
 * flow's set. What they throw is treated like the failure of a plain `launch`, and they stay connected.
 *
 * One flow gives one property, and a flow from [asStateFlow] gives its own property back. Two flows cannot change
 * together, even in a batch. The `value` of a `stateIn(WhileSubscribed())` flow moves only while it is collected.
 */
public fun <T> StateFlow<T>.asProperty(): Property<T> = StateFlows.propertyOf(this)
