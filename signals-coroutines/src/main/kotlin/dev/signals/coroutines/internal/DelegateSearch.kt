package dev.signals.coroutines.internal

import dev.signals.MutableProperty
import dev.signals.Property
import java.util.concurrent.atomic.AtomicInteger
import kotlin.jvm.internal.CallableReference
import kotlin.reflect.KProperty
import kotlin.reflect.KProperty0

/**
 * Finds the delegate of a Kotlin property by calling its getter, which passes through [read]. While no search is
 * running, a read pays only for one look at a counter.
 */
internal object DelegateSearch {
    private val running = AtomicInteger()
    private val current = ThreadLocal<Search?>()

    fun <T> read(delegate: Property<T>, thisRef: Any?, property: KProperty<*>): T {
        val search = if (running.get() > 0) current.get() else null
        return if (search != null && search.isFor(thisRef, property)) search.readFound(delegate) else delegate.get()
    }

    fun find(reference: KProperty0<*>): Property<*>? {
        val search = Search(reference)
        val outer = current.get()
        current.set(search)
        running.incrementAndGet()
        return try {
            // An override may read the delegate of its superclass, and return something else.
            val returned = Property.untracked(reference::get)
            search.found.takeIf { returned == search.value }
        } catch (_: FoundComputed) {
            search.found
        } finally {
            running.decrementAndGet()
            current.set(outer)
        }
    }

    private class Search(private val reference: KProperty0<*>) {
        var found: Property<*>? = null
        var value: Any? = null

        /** Whether a read is of the wanted property, and not of one with the same name that its getter reads. */
        fun isFor(thisRef: Any?, property: KProperty<*>): Boolean {
            val compiled = reference as? CallableReference
            return when {
                property.name != reference.name -> false
                compiled == null -> property == reference // It comes from the reflection library.
                compiled.boundReceiver !== CallableReference.NO_RECEIVER -> compiled.boundReceiver === thisRef
                else -> thisRef == null && compiled.owner == (property as? CallableReference)?.owner
            }
        }

        fun <T> readFound(delegate: Property<T>): T {
            found = delegate
            if (delegate !is MutableProperty<*>) throw FoundComputed()
            return delegate.get().also { value = it }
        }
    }

    /** Leaves the getter before a computed's function runs, which may read fields that are not initialised yet. */
    private class FoundComputed : Throwable(null, null, false, false)
}
