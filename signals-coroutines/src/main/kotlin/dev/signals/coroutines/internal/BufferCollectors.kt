package dev.signals.coroutines.internal

import dev.signals.loop.Loop
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.coroutines.ContinuationInterceptor
import kotlinx.coroutines.CancellableContinuation

/**
 * The collectors of one buffer, and which of them to wake for a value.
 *
 * Waking all would cost a dispatch for each. Waking one would leave the value waiting if its dispatcher were busy. So a
 * value wakes the collector that has slept longest on each dispatcher, on up to [MOST_WOKEN] dispatchers.
 */
internal class BufferCollectors {
    class Sleeper(val reader: InboxReader, val continuation: CancellableContinuation<Unit>) {
        val dispatcher = continuation.context[ContinuationInterceptor]
    }

    val readers = CopyOnWriteArrayList<InboxReader>()

    /** Guarded by this. No set is empty. */
    private val sleepers = LinkedHashMap<ContinuationInterceptor?, MutableSet<Sleeper>>()

    /** The buffer depends on a loop only while all its collectors run there. */
    fun host(): Loop? = readers.map { it.host() }.distinct().singleOrNull()

    fun thread(): Thread? = readers.map { it.thread() }.distinct().singleOrNull()

    @Synchronized
    fun add(sleeper: Sleeper) {
        sleepers.getOrPut(sleeper.dispatcher, ::LinkedHashSet).add(sleeper)
    }

    @Synchronized
    fun remove(sleeper: Sleeper) {
        val others = sleepers.remove(sleeper.dispatcher) ?: return
        others.remove(sleeper)
        // Put back last, so that the dispatchers take turns.
        if (others.isNotEmpty()) sleepers[sleeper.dispatcher] = others
    }

    /** Removes and returns the sleepers to wake for a value. */
    @Synchronized
    fun takeSome(): List<Sleeper> =
        if (sleepers.isEmpty()) emptyList() else sleepers.values.take(MOST_WOKEN).map { it.first() }.onEach(::remove)

    @Synchronized fun takeAll(): List<Sleeper> = sleepers.values.flatten().also { sleepers.clear() }

    private companion object {
        const val MOST_WOKEN = 8
    }
}
