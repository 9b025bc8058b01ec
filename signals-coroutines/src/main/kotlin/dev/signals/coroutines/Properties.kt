package dev.signals.coroutines

import dev.signals.MutableProperty
import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.coroutines.internal.ConsumerName
import dev.signals.coroutines.internal.InboxReader
import dev.signals.coroutines.internal.QUEUED
import dev.signals.coroutines.internal.engine
import java.util.concurrent.atomic.AtomicInteger
import kotlin.reflect.KProperty
import kotlin.reflect.KProperty0
import kotlinx.coroutines.ExperimentalForInheritanceCoroutinesApi
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.distinctUntilChanged
import kotlinx.coroutines.flow.flow

/** Creates a property of this object, to keep or to delegate to: `var volume by property(0)`. */
public fun <T> SignalObject.property(initial: T): MutableProperty<T> = MutableProperty(this, initial)

/** Reads a delegated property, as [Property.get] does. */
public operator fun <T> Property<T>.getValue(thisRef: Any?, property: KProperty<*>): T {
    DelegateSearch.offer(this, property)
    return get()
}

/** Sets a delegated property, as [MutableProperty.set] does: a change is emitted on the calling thread. */
public operator fun <T> MutableProperty<T>.setValue(thisRef: Any?, property: KProperty<*>, value: T): Unit = set(value)

/**
 * The [Property] that this Kotlin property delegates to: `player::volume.asProperty().changed()`. It calls the getter
 * once, and needs no reflection library.
 *
 * @throws IllegalArgumentException if it is not delegated to one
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
 * This property as a state flow. Its `value` is always the present one. A collector gets that first, and then the
 * latest after each change, skipping those it was too slow for. It is connected only while it collects, and never holds
 * up a setter. Like any state flow it does not complete, even when the owner closes; a change that the property does
 * not announce, with its owner closed or blocked, wakes no collector.
 */
public fun <T> Property<T>.asStateFlow(): StateFlow<T> = PropertyFlow(this)

@OptIn(ExperimentalForInheritanceCoroutinesApi::class)
private class PropertyFlow<T>(private val property: Property<T>) : StateFlow<T> {
    override val value: T
        get() = property.get()

    override val replayCache: List<T>
        get() = listOf(value)

    override suspend fun collect(collector: FlowCollector<T>): Nothing {
        // Racing setters may emit out of order, so an emit only says that the value is worth reading.
        val values = flow {
            val reader = InboxReader(currentCoroutineContext())
            engine
                .subscribe(property.changed(), QUEUED.conflated(), ConsumerName("a state flow's collector"), reader)
                .use { inbox ->
                    emit(value)
                    reader.forEach(inbox) { emit(value) }
                }
        }
        values.distinctUntilChanged().collect(collector)
        awaitCancellation()
    }
}

/**
 * Finds a delegate by calling the getter, which passes through [getValue]. At other times a read pays one look at a
 * counter.
 */
private object DelegateSearch {
    private class Search(val name: String) {
        var found: Property<*>? = null
    }

    private val running = AtomicInteger()
    private val current = ThreadLocal<Search?>()

    fun find(reference: KProperty0<*>): Property<*>? {
        val search = Search(reference.name)
        val outer = current.get()
        current.set(search)
        running.incrementAndGet()
        try {
            reference.get()
        } finally {
            running.decrementAndGet()
            current.set(outer)
        }
        return search.found
    }

    fun offer(delegate: Property<*>, property: KProperty<*>) {
        if (running.get() > 0) current.get()?.takeIf { it.name == property.name }?.found = delegate
    }
}
