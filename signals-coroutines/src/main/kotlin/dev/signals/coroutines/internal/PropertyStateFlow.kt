package dev.signals.coroutines.internal

import dev.signals.Property
import dev.signals.Slot
import dev.signals.spi.Named
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.ExperimentalForInheritanceCoroutinesApi
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.asStateFlow

/** The one state flow of each property, and the one property of each state flow. */
internal object StateFlows {
    private val flows = WeakCache<Property<*>, StateFlow<*>>()
    private val properties = WeakCache<StateFlow<*>, Property<*>>()

    /** Only kotlinx's own wrapper tells `flowOn` and `conflate` that a state flow needs no buffer. */
    @Suppress("UNCHECKED_CAST")
    fun <T> of(property: Property<T>): StateFlow<T> =
        flows.getOrPut(property) { PropertyStateFlow(property).asStateFlow().also { properties.set(it, property) } }
            as StateFlow<T>

    @Suppress("UNCHECKED_CAST")
    fun <T> propertyOf(flow: StateFlow<T>): Property<T> =
        properties.getOrPut(flow) { StateFlowSource(flow).property } as Property<T>
}

/**
 * A property as a [StateFlow]. Each collector collects a real [MutableStateFlow] of its own, which an observer keeps
 * equal to the property. That gives it the exact timing and cancellation of a state flow, and it is the only public way
 * to make `onSubscription` run. It has the mutable type only so that kotlinx will wrap it, and users never see it.
 */
@OptIn(ExperimentalForInheritanceCoroutinesApi::class)
internal class PropertyStateFlow<T>(private val property: Property<T>) : MutableStateFlow<T> {
    override var value: T
        get() = property.get()
        set(_) = readOnly()

    override val replayCache: List<T>
        get() = listOf(value)

    override suspend fun collect(collector: FlowCollector<T>): Nothing {
        val mirror = MutableStateFlow<T>(Property.untracked(property::get))
        property.observe(MirrorUpdate(mirror)).use { mirror.collect(collector) }
    }

    override val subscriptionCount: StateFlow<Int>
        get() = readOnly()

    override fun compareAndSet(expect: T, update: T): Boolean = readOnly()

    override suspend fun emit(value: T): Unit = readOnly()

    override fun tryEmit(value: T): Boolean = readOnly()

    @ExperimentalCoroutinesApi override fun resetReplayCache(): Unit = readOnly()

    private fun readOnly(): Nothing = throw UnsupportedOperationException("The state flow of a property is read-only")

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
