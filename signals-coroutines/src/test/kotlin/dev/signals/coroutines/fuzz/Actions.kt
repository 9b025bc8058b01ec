package dev.signals.coroutines.fuzz

import dev.signals.SenderClosedException
import dev.signals.coroutines.SlotMode
import dev.signals.coroutines.await
import dev.signals.coroutines.emitIn
import dev.signals.coroutines.emitSuspending
import dev.signals.coroutines.invokeSuspending
import dev.signals.coroutines.scope
import dev.signals.loop.DeliveryException
import kotlin.random.Random
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.cancel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield

internal enum class Action(val weight: Int) {
    EMIT_SUSPENDING(20),
    CONNECT_SUSPENDING(8),
    EMIT(12),
    LAUNCH_EMIT(6),
    EMIT_AND_CANCEL(6),
    EMIT_FLOW(1),
    CONNECT_PLAIN(3),
    COLLECT(4),
    AWAIT(2),
    INVOKE(2),
    DISCONNECT(3),
    DISCONNECT_AND_WAIT(4),
    REPLACE_SCOPE(2),
    CREATE(1),
    MOVE(5),
    CLOSE(1),
    STOP_HOST(1),
}

/** The steps that one racing thread takes, or with [UNORDERED] one call of a suspending slot. */
internal class Actions(private val program: Program, private val random: Random, private val emitter: Int) {
    private val ledger = program.ledger
    private val isRacer = emitter != UNORDERED

    suspend fun take(action: Action = program.actions.random(random)) {
        val node = program.nodes.recent(3)
        ledger.steps += "${ledger.now()}: ${Thread.currentThread().name} $action $node"
        try {
            take(action, node)
        } catch (failure: Throwable) {
            accept(failure, action, emitter)
        }
    }

    /** Passes the caller's own cancellation on. Nobody waits for a racing thread, so it can be in no deadlock. */
    private suspend fun accept(failure: Throwable, where: Any, by: Int): Boolean {
        if (failure is CancellationException) currentCoroutineContext().ensureActive()
        return ledger.accept(failure, where, mayDeadlock = by == UNORDERED)
    }

    private suspend fun take(action: Action, node: Node) {
        when (action) {
            Action.EMIT_SUSPENDING -> emit(node, emitter) { node.signal.emitSuspending(it) }
            Action.EMIT -> if (isRacer) emit(node, emitter, node.signal::emit)
            Action.LAUNCH_EMIT -> launchEmit(node)
            Action.EMIT_AND_CANCEL -> launchEmit(node).also { Thread.yield() }.cancel(null)
            Action.EMIT_FLOW -> emitFlow(node)
            Action.CONNECT_SUSPENDING -> connectSuspending(node)
            Action.CONNECT_PLAIN -> connectPlain(node)
            Action.COLLECT -> collect(node)
            Action.AWAIT -> launchAwait(node)
            Action.INVOKE -> invoke(node)
            Action.DISCONNECT -> program.listeners.recent(6).disconnect()
            Action.DISCONNECT_AND_WAIT -> program.listeners.recent(6).disconnectAndWait(isRacer, random.nextBoolean())
            Action.REPLACE_SCOPE -> program.scopes.recent(3).also { program.addScope(random) }.cancel()
            Action.CREATE -> program.addNode(random)
            Action.MOVE -> move(node)
            Action.CLOSE -> if (random.nextBoolean()) node.close() else node.closeLater()
            Action.STOP_HOST -> if (isRacer) program.hosts.random(random).stop(random)
        }
    }

    private suspend fun emit(sender: Node, by: Int, send: suspend (Event) -> Unit) {
        val event = Event(ledger, sender, by).also(ledger.events::add)
        try {
            send(event)
        } catch (failure: Throwable) {
            event.failed = accept(failure, "an emit", by)
        }
        event.ended = ledger.now()
    }

    private fun launchEmit(sender: Node) =
        anyScope().launch { emit(sender, UNORDERED) { sender.signal.emitSuspending(it) } }.also(program.emitters::add)

    private fun emitFlow(sender: Node) {
        val events = flow { repeat(3) { emit(Event(ledger, sender, UNORDERED).also(ledger.events::add)) } }
        program.emitters += events.emitIn(anyScope(), sender.signal)
    }

    private fun listen(sender: Node, connect: Listener.() -> Unit) {
        program.listeners += Listener(ledger, sender, program.styles.random(random), random).apply(connect)
    }

    private fun connectSuspending(sender: Node) =
        listen(sender) {
            val (mode, limit) = MODES.random(random)
            val seed = random.nextLong()
            connectSuspending(anyScope(), mode, limit) { event ->
                val own = Random(seed + event.began)
                pause(own)
                if (own.nextInt(4) == 0) program.actInSlot { Actions(program, own, UNORDERED).take() }
                if (own.nextInt(16) == 0) throw ledger.slotFailure("$this for $event")
            }
        }

    private fun connectPlain(sender: Node) =
        listen(sender) {
            connectPlain(program.nodes.recent(3)) { if (it.began % 16 == 0L) throw ledger.slotFailure("$this for $it") }
        }

    /** A collector takes no steps, since the library cannot see what it waits for. */
    private fun collect(sender: Node) =
        listen(sender) {
            val own = Random(random.nextLong())
            program.consumers +=
                if (random.nextBoolean()) collectFlow(anyScope()) { pause(own) }
                else collectSubscription(anyScope()) { pause(own) }
        }

    private fun launchAwait(sender: Node) {
        val began = ledger.now()
        program.consumers +=
            anyScope().launch {
                try {
                    val event = sender.signal.await()
                    ledger.verify(event.ended > began) { "an await from $began got $event" }
                } catch (closed: SenderClosedException) {
                    ledger.verify(sender.isClosed) { "an await of the open $sender threw $closed" }
                }
            }
    }

    private suspend fun invoke(node: Node) {
        try {
            ledger.verify(node.invokeSuspending { node.loop()!!.isCurrent }) { "a function ran off the loop of $node" }
        } catch (failure: DeliveryException) {
            if (!node.isClosed) throw failure
        }
    }

    private fun move(node: Node) {
        val target = program.hosts.random(random).loop
        node.invokeLater {
            try {
                node.moveTo(target)
            } catch (closed: IllegalStateException) {
                ledger.verify(ledger.loopStopped) { "a move to an open loop threw $closed" }
            }
        }
    }

    private suspend fun pause(own: Random) {
        when (own.nextInt(16)) {
            0 -> delay(1)
            in 1..5 -> yield()
        }
    }

    private fun anyScope(): CoroutineScope =
        if (random.nextInt(4) == 0) program.nodes.recent(3).scope else program.scopes.recent(3)

    /** One of the newest, so that threads meet on the same few. */
    private fun <T> List<T>.recent(window: Int): T = size.let { this[it - 1 - random.nextInt(minOf(it, window))] }

    private companion object {
        val MODES = listOf(SlotMode.Sequential to 1, SlotMode.Latest to 1, SlotMode.concurrent(2) to 2)
    }
}
