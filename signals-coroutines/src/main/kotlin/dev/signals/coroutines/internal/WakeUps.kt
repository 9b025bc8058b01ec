package dev.signals.coroutines.internal

/**
 * Tells whether a listener has been woken on a dispatcher and is still waiting for its thread, in which case no other
 * should spin there. A dispatcher does not show its queue, so this is all that is known of it.
 *
 * Threads share it without synchronisation. A lost update costs or saves one spin, and the next wake-up corrects it.
 */
internal class WakeUps {
    private var issued = 0
    private var served = 0

    val areAllServed: Boolean
        get() = served - issued >= 0

    /** Returns the ticket that the listener passes to [serve] once it runs. */
    fun issue(): Int = ++issued

    fun serve(ticket: Int) {
        if (ticket - served > 0) served = ticket
    }
}
