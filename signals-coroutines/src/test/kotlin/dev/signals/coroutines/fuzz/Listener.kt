package dev.signals.coroutines.fuzz

import dev.signals.ConnectOptions
import dev.signals.Connection
import dev.signals.ConnectionType
import dev.signals.Overflow
import dev.signals.coroutines.SlotMode
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.connect
import dev.signals.coroutines.disconnectSuspending
import dev.signals.coroutines.subscribe
import java.time.Duration
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicInteger
import java.util.concurrent.atomic.AtomicLongArray
import kotlin.random.Random
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Job
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch

private val PLAIN = ConnectOptions.of(ConnectionType.QUEUED)
private val AWAITED = ConnectOptions.of(ConnectionType.BLOCKING_QUEUED)
private val MOMENT = Duration.ofNanos(300_000)

/** The types of connection and of flow control, with what the contract says of each. */
internal enum class Style(
    val options: ConnectOptions,
    val failsOnOpenLoop: Boolean = false,
    val drops: Boolean = false,
) {
    QUEUED(PLAIN),
    BLOCKING(AWAITED),
    BLOCKING_WITH_TIMEOUT(AWAITED.timeout(MOMENT), failsOnOpenLoop = true),
    WAIT(PLAIN.bounded(1, Overflow.WAIT)),
    FAIL(PLAIN.bounded(2, Overflow.FAIL), failsOnOpenLoop = true),
    CONFLATED(PLAIN.conflated(), drops = true),
    THROTTLED(PLAIN.throttled(MOMENT), drops = true),
    DEBOUNCED(PLAIN.debounced(MOMENT), drops = true);

    val canFailEmit
        get() = this != QUEUED && !drops
}

/**
 * One slot or collector. It checks each call as it comes, and at the end that none is missing.
 *
 * An emit owes it a call only if nothing that could excuse the call overlapped the emit in logical time. Where two
 * operations overlap, the contract allows either order, and so do these checks.
 */
internal class Listener(
    private val ledger: Ledger,
    private val sender: Node,
    private val style: Style,
    random: Random,
) {
    private val signal = if (random.nextInt(4) == 0) sender.view else sender.signal
    private val options = style.options.priority(random.nextInt(-1, 2))
    private val connecting = ledger.now()
    private val running = AtomicInteger()
    private val latest = AtomicLongArray(RACERS)

    /** When each call finished. */
    private val calls = ConcurrentHashMap<Event, Long>()

    @Volatile private var form = ""
    @Volatile private var connection: Connection? = null
    @Volatile private var collector: Job? = null
    @Volatile private var disconnecting = false
    @Volatile private var silenced = false

    init {
        if (style.failsOnOpenLoop) ledger.emitsMayFail = true
    }

    fun connectSuspending(scope: CoroutineScope, mode: SlotMode, limit: Int, body: suspend (Event) -> Unit) {
        form = "a $mode slot in $scope"
        connection = signal.connect(scope, options, mode) { call(it, limit) { body(it) } }
        // A coroutine whose loop has closed is cancelled, though its scope is not.
        expectCalls(awaited = true) { !scope.isActive || ledger.loopStopped }
    }

    fun connectPlain(receiver: Node, body: (Event) -> Unit) {
        form = "a plain slot of $receiver"
        connection =
            signal.connect(receiver, options) {
                ledger.verify(receiver.loop()!!.isCurrent) { "$this ran off its receiver's loop" }
                call(it, 1) { body(it) }
            }
        expectCalls(awaited = true) { receiver.isClosed }
    }

    fun collectFlow(scope: CoroutineScope, body: suspend (Event) -> Unit): Job {
        form = "a flow's collector in $scope"
        val flow = signal.asFlow(options)
        return collecting(
            scope.launch(start = CoroutineStart.UNDISPATCHED) { flow.collect { call(it, 1) { body(it) } } }
        )
    }

    fun collectSubscription(scope: CoroutineScope, body: suspend (Event) -> Unit): Job {
        form = "a subscription's collector in $scope"
        val subscription = signal.subscribe(options)
        connection = subscription.connection
        val job = scope.launch { subscription.collect { call(it, 1) { body(it) } } }
        job.invokeOnCompletion { subscription.close() }
        return collecting(job)
    }

    private fun collecting(job: Job): Job {
        collector = job
        expectCalls(awaited = false) { job.isCancelled }
        return job
    }

    private inline fun call(event: Event, limit: Int, body: () -> Unit) {
        ledger.calls.incrementAndGet()
        ledger.verify(!silenced) { "$this started after a wait for its disconnect" }
        ledger.verify(calls.put(event, NEVER) == null) { "$this ran twice for $event" }
        ledger.verify(event.ended > connecting) { "$this was connected after $event" }
        if (limit == 1 && event.emitter != UNORDERED) {
            val before = latest.getAndSet(event.emitter, event.began)
            ledger.verify(before < event.began) { "$this got $event after that from $before" }
        }
        ledger.verify(running.incrementAndGet() <= limit) { "$this ran more than $limit calls at once" }
        try {
            body()
        } finally {
            running.decrementAndGet()
            calls[event] = ledger.now()
            ledger.verify(!silenced) { "$this was still running after a wait for its disconnect" }
        }
    }

    fun disconnect() {
        disconnecting = true
        connection?.disconnect() ?: collector?.cancel(null)
    }

    /** Only a racing thread may block, and only after its wait is the slot known to be silent. */
    suspend fun disconnectAndWait(isRacer: Boolean, blocking: Boolean) {
        val own = connection?.takeIf { collector == null } ?: return
        disconnecting = true
        if (isRacer && blocking) own.disconnectAndWait() else own.disconnectSuspending()
        if (isRacer) silenced = true
    }

    private fun expectCalls(awaited: Boolean, isCancelled: () -> Boolean) {
        val connected = ledger.now()
        ledger.expectNoFault { if (disconnecting || isCancelled()) null else audit(connected, awaited) }
    }

    /** Describes a call that is neither run nor accounted for; null if there is none. */
    private fun audit(connected: Long, awaited: Boolean): String? {
        val possible = ledger.events.filter { it.sender === sender && it.ended > connecting }
        val owed = possible.filter {
            it.began > connected && it.ended < sender.closing.get() && !(it.failed && style.canFailEmit)
        }
        val early = owed.find { (calls[it] ?: NEVER) > it.ended }
        if (awaited && options.type() == ConnectionType.BLOCKING_QUEUED && early != null) {
            return "$this had not finished by the end of $early"
        }
        val dropped = connection?.droppedCount() ?: if (style.drops) return null else 0
        val missing = owed.count { !calls.containsKey(it) }
        val balanced = missing <= dropped && calls.size + dropped <= possible.size
        return "$this: ${possible.size} emits, ${owed.size} owed, ${calls.size} run, $missing missing, $dropped dropped"
            .takeUnless { balanced && (dropped == 0L || style.drops || ledger.loopStopped) }
    }

    override fun toString() = "listener $connecting ($options, from $signal, to $form)"
}
