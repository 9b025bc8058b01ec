package dev.signals.coroutines

import dev.signals.Connection
import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.coroutines.internal.NamedFunction

/**
 * A property whose value is the result of [function], to keep or to delegate to: `val total by computed { a + b }`. The
 * function must be pure. [Property.computed] says when and where it runs.
 */
public fun <T> computed(function: () -> T): Property<T> = Property.computed(NamedFunction(function))

/** A [computed] whose `changed()` signal belongs to this object. Its value stays up to date after the object closes. */
public fun <T> SignalObject.computed(function: () -> T): Property<T> = Property.computed(this, NamedFunction(function))

/** A [computed] that compares its results with [same]; see [Property.computedWithEquality]. */
public fun <T> computed(same: (old: T, new: T) -> Boolean, function: () -> T): Property<T> =
    Property.computedWithEquality(NamedFunction(function), same)

/** A [computed] of this object that compares its results with [same]. */
public fun <T> SignalObject.computed(same: (old: T, new: T) -> Boolean, function: () -> T): Property<T> =
    Property.computedWithEquality(this, NamedFunction(function), same)

/**
 * Runs [block] on this thread as one [Property.batch], so that its sets take effect together, and returns its result.
 * The block cannot suspend, because a batch belongs to a thread.
 */
public fun <R> batch(block: () -> R): R {
    var result: R? = null
    Property.batch { result = block() }
    @Suppress("UNCHECKED_CAST")
    return result as R
}

/** Runs [block] on this thread. What it reads does not become an input of the running computed or effect. */
public fun <R> untracked(block: () -> R): R = Property.untracked(block)

/** Runs [action] now, and again inside each set that changes what it read; see [Property.effect]. */
public fun effect(action: () -> Unit): Connection = Property.effect(NamedFunction(action))

/** Runs [action] on the loop of [receiver], and again after what it read has changed, until the receiver closes. */
public fun effect(receiver: SignalObject, action: () -> Unit): Connection =
    Property.effect(receiver, NamedFunction(action))

/** Runs [action] before the next call of the running effect or observer, or at its end; see [Property.onCleanup]. */
public fun onCleanup(action: () -> Unit): Unit = Property.onCleanup(action)

/**
 * An object that closes before the next call of the running effect or observer, or at its end; see
 * [Property.effectOwner]. The coroutines of its [scope] are cancelled then, and what they read is no input of the
 * effect.
 */
public fun effectOwner(): SignalObject = Property.effectOwner()
