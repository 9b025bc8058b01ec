package dev.signals.coroutines.internal

import java.util.ArrayDeque

/**
 * Keeps the stack bounded when unconfined listeners wake each other. kotlinx.coroutines queues every nested resumption,
 * but an emitter may be about to block for its listener, so here only those beyond [DEEPEST] are queued.
 *
 * The thread-locals hold JDK types, so that a host's thread does not keep the library's class loader alive.
 */
internal object InPlace {
    const val DEEPEST = 100
    const val DEPTH = 0
    const val QUEUED = 1

    val counts: ThreadLocal<IntArray> = ThreadLocal.withInitial { IntArray(2) }
    val queue: ThreadLocal<ArrayDeque<Runnable>> = ThreadLocal.withInitial { ArrayDeque() }

    /** Runs [resume] now, or else calls [onQueued], and runs it on this thread when the present listener suspends. */
    inline fun run(onQueued: () -> Unit, crossinline resume: () -> Unit) {
        val count = counts.get()
        if (count[DEPTH] >= DEEPEST) {
            onQueued()
            queue.get().add(Runnable { resume() })
            count[QUEUED]++
            return
        }
        count[DEPTH]++
        try {
            resume()
            while (count[QUEUED] > 0) {
                count[QUEUED]--
                queue.get().remove().run()
            }
        } finally {
            count[DEPTH]--
        }
    }
}
