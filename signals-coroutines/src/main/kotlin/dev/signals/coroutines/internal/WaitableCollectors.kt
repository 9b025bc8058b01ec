package dev.signals.coroutines.internal

import dev.signals.spi.Turn
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.Job

/**
 * The collectors that an emitter can have to wait for, by their jobs, so that a cycle of waits through one is found. A
 * slot is known by an element of its context, but a flow must not change the context of its collector.
 */
internal object WaitableCollectors {
    private val byJob = WeakCache<Job, Entry>()
    private val count = AtomicInteger()

    /** One collection. The collecting coroutine must hold it, and close it when the collection ends. */
    class Entry(private val job: Job, val turn: Turn<*>) : AutoCloseable {
        /** The collection that this one is nested in, within the same job. */
        val outer: Entry? = byJob.get(job)

        init {
            byJob.set(job, this)
            count.incrementAndGet()
        }

        override fun close() {
            count.decrementAndGet()
            byJob.set(job, outer)
        }
    }

    /** The collectors that cannot take another value while the coroutine with this [context] waits. */
    fun awaiting(context: CoroutineContext): List<Turn<*>> {
        var turns = emptyList<Turn<*>>()
        if (count.get() == 0) return turns
        context[Job].forEachAwaitingJob { job ->
            var entry = byJob.get(job)
            while (entry != null) {
                turns = turns + entry.turn
                entry = entry.outer
            }
        }
        return turns
    }
}
