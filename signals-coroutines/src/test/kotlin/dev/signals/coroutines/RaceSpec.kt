package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.loop.EventLoop
import dev.signals.testing.ManualLoop
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import java.lang.ref.Reference
import java.lang.ref.WeakReference
import java.util.concurrent.atomic.AtomicIntegerArray
import kotlin.concurrent.thread
import kotlin.coroutines.CoroutineContext
import kotlin.random.Random
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.job
import kotlinx.coroutines.joinAll
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield

private const val ROUNDS = 2_000

private class Payload(val number: Int)

private fun WeakReference<*>.isCollected() =
    (1..3).any {
        System.gc()
        refersTo(null)
    }

private fun send(emit: (Payload) -> Unit) = WeakReference(Payload(1).also(emit))

private fun pause(random: Random) = repeat(random.nextInt(300)) { Thread.onSpinWait() }

class RaceSpec :
    FunSpec({
        for (suspending in listOf(false, true)) {
            real(
                "cancellation against delivery: a call runs once or is withdrawn, and its failure is seen once; suspending: $suspending"
            ) {
                EventLoop.start("receiver").use { loop ->
                    val runs = AtomicIntegerArray(ROUNDS)
                    val heard = AtomicIntegerArray(ROUNDS)
                    fun hear(failure: Throwable) {
                        heard.incrementAndGet(failure.message!!.toInt())
                    }
                    fun slot(number: Int) {
                        runs.incrementAndGet(number)
                        throw Boom("$number")
                    }
                    loop.setErrorHandler { failure, _ -> hear(failure) }
                    val receiver = SignalObject(loop)
                    val signal = MutableSignal<Int>()
                    if (suspending) signal.connect(receiver.scope, BLOCKING_QUEUED) { slot(it) }
                    else signal.connect(receiver, BLOCKING_QUEUED) { slot(it) }
                    val random = Random(17)
                    repeat(ROUNDS) { number ->
                        val stall = loop.stall()
                        val emitter =
                            launch(start = UNDISPATCHED) {
                                try {
                                    signal.emitSuspending(number)
                                } catch (failure: Boom) {
                                    hear(failure)
                                }
                            }
                        stall.countDown()
                        pause(random)
                        if (number % 3 == 0) yield()
                        emitter.cancelAndJoin()
                        loop.drain()
                    }
                    receiver.close()
                    receiver.scope.coroutineContext.job.join()
                    loop.drain()
                    (0 until ROUNDS).filter { runs[it] > 1 || heard[it] != runs[it] }.shouldBeEmpty()
                }
            }
        }

        real("a scope's cancellation against delivery frees every emitter and leaves no connection") {
            val signal = MutableSignal<Int>()
            val random = Random(16)
            val modes = listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))
            repeat(ROUNDS) { number ->
                val runs = AtomicIntegerArray(3)
                val scope = child(Dispatchers.Default)
                signal.connect(scope, BLOCKING_QUEUED, modes[number % 3]) {
                    runs.incrementAndGet(it).also { _ -> yield() }
                }
                val emitters = List(3) { launch(start = UNDISPATCHED) { signal.emitSuspending(it) } }
                pause(random)
                scope.coroutineContext.job.cancelAndJoin()
                emitters.joinAll()
                emitters.none { it.isCancelled } shouldBe true
                (0..2).filter { runs[it] > 1 }.shouldBeEmpty()
                signal.connectionCount() shouldBe 0
            }
        }

        plain("the thread that cancels a scope disconnects its slot, though the slot's coroutine ends meanwhile") {
            val endsDuringCancel =
                object : CoroutineDispatcher() {
                    override fun dispatch(context: CoroutineContext, block: Runnable) {
                        Job(context.job).invokeOnCompletion { thread(block = block::run).join() }
                    }
                }
            for (mode in listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))) {
                var disconnectedOn: Thread? = null
                val signal = MutableSignal<Int>()
                signal.whileConnected({}, { disconnectedOn = Thread.currentThread() })
                val scope = CoroutineScope(endsDuringCancel)
                signal.connect(scope, mode = mode) {}
                scope.cancel()
                disconnectedOn shouldBe Thread.currentThread()
                scope.coroutineContext.job.isCompleted shouldBe true
            }
        }

        real("a withdrawn call, a cancelled slot and a cancelled collector keep no value") {
            val signal = MutableSignal<Payload>()
            val loop = ManualLoop()
            val scope = CoroutineScope(loop.asDispatcher())
            val connection = signal.connect(scope, BLOCKING_QUEUED) { it.number }
            val emitter = Job()
            val withdrawn = send { payload ->
                CoroutineScope(emitter).launch(Dispatchers.Unconfined) { signal.emitSuspending(payload) }
            }
            withdrawn.isCollected() shouldBe false
            emitter.cancel(null)
            withdrawn.isCollected() shouldBe true

            connection.disconnect()
            signal.connect(scope) { it.number }
            scope.launch(start = UNDISPATCHED) { signal.asFlow().collect { it.number } }
            val queued = send(signal::emit)
            scope.cancel()
            loop.runUntilIdle()
            queued.isCollected() shouldBe true
            Reference.reachabilityFence(listOf(signal, scope, connection))
        }
    })
