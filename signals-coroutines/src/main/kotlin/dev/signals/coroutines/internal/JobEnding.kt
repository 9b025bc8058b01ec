package dev.signals.coroutines.internal

import kotlinx.coroutines.Job

/**
 * Runs [action] once, as soon as this job is cancelled or completes, on the thread that ends it. If the job has ended
 * already, the action runs now. It must not throw. Unlike a child job, the watch does not keep this one from
 * completing.
 */
internal fun Job.whenEnding(action: () -> Unit): CancellationWatch {
    val watch =
        object : CancellationWatch() {
            override fun onCancelled() = action()
        }
    watch.startWatching(this)
    return watch
}
