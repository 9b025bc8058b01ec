package dev.signals.coroutines.internal

import dev.signals.Property
import dev.signals.Slot
import dev.signals.spi.Named
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow

/**
 * A property as a [StateFlow]. Each collector collects a real [MutableStateFlow] of its own, which an observer keeps
 * equal to the property. That gives it the exact timing and cancellation of a state flow, and it is the only public way
 * to make `onSubscription` run.
 */
@OptIn(kotlinx.coroutines.ExperimentalForInheritanceCoroutinesApi::class)
internal class PropertyStateFlow<T>(private val property: Property<T>) : StateFlow<T> {
    override val value: T
        get() = property.get()

    override val replayCache: List<T>
        get() = listOf(value)

    override suspend fun collect(collector: FlowCollector<T>): Nothing {
        val mirror = MutableStateFlow<T>(Property.untracked(property::get))
        property.observe(MirrorUpdate(mirror)).use { mirror.collect(collector) }
    }

    override fun equals(other: Any?): Boolean = other is PropertyStateFlow<*> && other.property === property

    override fun hashCode(): Int = property.hashCode()

    override fun toString(): String = "the state flow of $property"

    private class MirrorUpdate<T>(private val mirror: MutableStateFlow<T>) : Slot<T>, Named {
        override fun accept(value: T) {
            mirror.value = value
        }

        override fun toString(): String = "a state flow's collector"

        private companion object {
            private const val serialVersionUID = 1L
        }
    }
}
