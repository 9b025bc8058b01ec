package dev.signals.coroutines.fuzz

import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.Loop
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.atomic.AtomicLong
import java.util.concurrent.locks.LockSupport
import kotlin.time.Duration.Companion.seconds
import kotlin.time.TimeSource

internal const val NEVER = Long.MAX_VALUE

/** The emitter of an emit that has no promised order, since it is not one of a racing thread's own steps. */
internal const val UNORDERED = -1

private val PATIENCE = Integer.getInteger("fuzz.patience", 20).seconds

/** The record of one program: its logical time, its faults, and what must still happen. */
internal class Ledger {
    val events = ConcurrentLinkedQueue<Event>()
    val steps = ConcurrentLinkedQueue<String>()
    val calls = AtomicLong()

    // Each is set before the step that it excuses.
    @Volatile var loopStopped = false
    @Volatile var emitsMayFail = false

    private val clock = AtomicLong()
    private val faults = ConcurrentLinkedQueue<AssertionError>()
    private val expectations = ConcurrentLinkedQueue<() -> String?>()

    /** A number that is greater than that of everything which has happened before. */
    fun now() = clock.incrementAndGet()

    fun verify(holds: Boolean, fault: () -> String) {
        if (!holds) faults += AssertionError(fault())
    }

    /** Adds something that must come true once the racing threads have finished. */
    fun expect(what: String, condition: () -> Boolean) = expectNoFault {
        if (condition()) null else "It never came true that $what"
    }

    /** Like [expect], for a function that describes what is wrong, or returns null. */
    fun expectNoFault(fault: () -> String?) {
        expectations += fault
    }

    /** Makes an exception for a slot to throw, which must then reach an emitter or a handler. */
    fun slotFailure(slot: Any): Exception =
        SlotFailure().also { expect("the exception of $slot reached somebody") { it.seen } }

    /** Checks that the contract allows a failure and those it suppresses, and returns whether any is the library's. */
    fun accept(failure: Throwable, where: Any, mayDeadlock: Boolean = true): Boolean {
        val allowed =
            when (failure) {
                is SlotFailure -> true.also { failure.seen = true }
                is DeadlockException -> mayDeadlock
                is DeliveryException -> loopStopped || emitsMayFail
                else -> false
            }
        if (!allowed) faults += AssertionError("Unexpected in $where: $failure", failure)
        val suppressed = failure.suppressed.filter { it is RuntimeException || it is Error } // The rest are notes.
        return suppressed.count { accept(it, where, mayDeadlock) } > 0 || failure !is SlotFailure
    }

    /** Waits for all that is expected so far, and throws the first fault. */
    fun settle() {
        generateSequence(expectations::poll).forEach(::awaitNoFault)
        faults.peek()?.let { throw it }
    }

    /** Waits for one condition, ahead of those that are expected. */
    fun await(what: String, condition: () -> Boolean) = awaitNoFault {
        if (condition()) null else "It never came true that $what"
    }

    private fun awaitNoFault(check: () -> String?) {
        val deadline = TimeSource.Monotonic.markNow() + PATIENCE
        while (true) {
            val fault = check() ?: return
            faults.peek()?.let { throw it }
            if (deadline.hasPassedNow()) throw AssertionError(fault + "\n" + threadDump())
            LockSupport.parkNanos(200_000)
        }
    }

    private fun threadDump() =
        Thread.getAllStackTraces()
            .filter { (thread, frames) ->
                thread != Thread.currentThread() && "dev.signals" in frames.contentToString()
            }
            .map { (thread, frames) ->
                "${thread.name} waits for ${LockSupport.getBlocker(thread)}" + frames.joinToString("") { "\n    $it" }
            }
            .joinToString("\n")

    private class SlotFailure : RuntimeException("thrown by a slot on purpose", null, true, false) {
        @Volatile var seen = false
    }
}

/** The value of one emit, and what became of that emit. */
internal class Event(ledger: Ledger, val sender: Node, val emitter: Int) {
    val began = ledger.now()

    /** It stays [NEVER] for an emit that was cancelled. */
    @Volatile var ended = NEVER

    /** Whether a wait or a full queue failed it, which excuses only the connections that can cause that. */
    @Volatile var failed = false

    override fun toString() = "the emit of $sender by $emitter from $began to $ended"
}

/** An object that sends and receives, and notes when it begins to close. */
internal class Node(private val ledger: Ledger, loop: Loop) : SignalObject(loop) {
    val signal = MutableSignal<Event>(this, "signal")
    val view = signal.map { it }
    val closing = AtomicLong(NEVER)

    init {
        setObjectName("node ${ledger.now()}")
    }

    override fun close() {
        closing.accumulateAndGet(ledger.now(), ::minOf)
        super.close()
    }
}
