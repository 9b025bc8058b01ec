package dev.signals.coroutines.internal

import dev.signals.Property
import dev.signals.spi.Named
import java.util.function.Function
import java.util.function.Supplier
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch

/** A state flow as the source of an outside value. */
internal class StateFlowSource<T>(private val flow: StateFlow<T>) :
    Supplier<T>, Function<Runnable, AutoCloseable>, Named {
    /** The node refers to this object, so the flow keeps its one property for as long as anything depends on that. */
    val property: Property<T> = Property.from(this, this)

    override fun get(): T = flow.value

    override fun apply(changed: Runnable): AutoCloseable {
        val job =
            CoroutineScope(WakeUpReporter(changed)).launch(start = CoroutineStart.UNDISPATCHED) { flow.collect {} }
        return AutoCloseable { job.cancel(null) }
    }

    override fun toString(): String = "a state flow"

    /**
     * Resumes the collector inside the flow's set, and reports a change once it waits again. Its emissions would not
     * do: it skips a value that equals its last, though a reader of the property may have seen another in between.
     */
    private inner class WakeUpReporter(private val changed: Runnable) :
        AbstractCoroutineContextElement(ContinuationInterceptor), ContinuationInterceptor {
        override fun <R> interceptContinuation(continuation: Continuation<R>): Continuation<R> =
            Continuation(continuation.context) { result ->
                continuation.resumeWith(result)
                try {
                    if (continuation.context.isActive) changed.run()
                } catch (failure: Throwable) {
                    // Thrown into the set, it would keep the flow from waking any collector again.
                    reportUnhandled(null, failure, this@StateFlowSource)
                }
            }
    }
}
