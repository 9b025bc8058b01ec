package dev.signals.coroutines.internal

import dev.signals.spi.Inbox
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Job

/**
 * Cancels the running call of a `Latest` slot when a later call is queued. It does so on the emitting thread, because
 * the call may be blocking or computing on the only thread that its dispatcher has.
 */
internal class LaterCallWatch(private val inbox: Inbox<*>) : Runnable {
    /** Null once stopped. Guarded by this. */
    private var call: Job? = null

    fun start(running: Job) {
        synchronized(this) { call = running }
        run()
    }

    /** The inbox's callback, which may also come for the end of the connection, or for no reason. */
    override fun run() {
        // The inbox has room for one callback, so this one must not be set once the worker may have set its own.
        val overtaken = synchronized(this) { call?.takeIf { !inbox.whenReady(this) && inbox.hasNext() } }
        overtaken?.cancel(CancellationException("A later call has come"))
    }

    @Synchronized
    fun stop() {
        call = null
    }
}
