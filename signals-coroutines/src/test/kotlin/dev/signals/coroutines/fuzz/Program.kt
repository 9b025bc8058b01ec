package dev.signals.coroutines.fuzz

import dev.signals.coroutines.runBlocking
import dev.signals.coroutines.scope
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.Phaser
import java.util.concurrent.atomic.AtomicInteger
import kotlin.concurrent.thread
import kotlin.random.Random
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.job

internal const val RACERS = 3
private const val STEPS = 30

/**
 * One random program. The seed decides its dispatchers and each thread's steps, and the scheduler decides how they
 * interleave. Each program uses only some kinds of step and of connection, so that those meet more often.
 */
internal class Program(private val seed: Long) {
    private val random = Random(seed)
    val ledger = Ledger()
    val hosts = List(3) { Host(ledger, Host.Kind.entries.random(random), it) }
    val styles = List(random.nextInt(1, 4)) { Style.entries.random(random) }

    /** Each kind of step is here as often as its weight says. */
    val actions =
        Action.entries
            .filter { it <= Action.CONNECT_SUSPENDING || random.nextInt(5) < 3 }
            .flatMap { action -> List(action.weight) { action } }

    val nodes = CopyOnWriteArrayList<Node>()
    val scopes = CopyOnWriteArrayList<CoroutineScope>()
    val listeners = CopyOnWriteArrayList<Listener>()

    /** Jobs that must end by themselves. */
    val emitters = ConcurrentLinkedQueue<Job>()

    /** Jobs that must end once their sender has closed. */
    val consumers = ConcurrentLinkedQueue<Job>()

    private val slotStepsLeft = AtomicInteger(STEPS)
    private val slotsActing = AtomicInteger()

    /** Runs it, and returns how many calls its slots got. It throws if the contract was broken. */
    fun run(): Long {
        val before = Thread.getDefaultUncaughtExceptionHandler()
        Thread.setDefaultUncaughtExceptionHandler { thread, failure -> ledger.accept(failure, thread) }
        try {
            race()
            ledger.await("each emitting job ended") { emitters.all(Job::isCompleted) }
            ledger.settle()
            closeAll()
            return ledger.calls.get()
        } catch (fault: AssertionError) {
            slotStepsLeft.set(0)
            scopes.forEach(CoroutineScope::cancel)
            hosts.forEach { start("closer") { it.close() } }
            throw AssertionError(
                "Seed $seed, on $hosts: ${fault.message}\nSteps:\n${ledger.steps.joinToString("\n")}",
                fault,
            )
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(before)
        }
    }

    fun addNode(own: Random) {
        nodes += Node(ledger, hosts.random(own).loop)
    }

    fun addScope(own: Random) {
        val handler = CoroutineExceptionHandler { context, failure -> ledger.accept(failure, context) }
        scopes += CoroutineScope(SupervisorJob() + hosts.random(own).dispatcher + handler)
    }

    /** Lets a slot take a step, while the race lasts. */
    suspend fun actInSlot(step: suspend () -> Unit) {
        slotsActing.incrementAndGet()
        try {
            if (slotStepsLeft.getAndDecrement() > 0) step()
        } finally {
            slotsActing.decrementAndGet()
        }
    }

    private fun race() {
        repeat(random.nextInt(1, 4)) { addNode(random) }
        repeat(3) { addScope(random) }
        runBlocking { Actions(this@Program, random, 0).take(Action.CONNECT_SUSPENDING) }
        val together = Phaser(RACERS)
        val racers =
            List(RACERS) { number ->
                val own = Actions(this, Random(random.nextLong()), number)
                thread(name = "racer $number") {
                    together.arriveAndAwaitAdvance()
                    // One runBlocking for each step, so that no coroutine waits on this thread while it blocks.
                    repeat(STEPS) { runBlocking { own.take() } }
                }
            }
        ledger.await("the racing threads finished") { racers.none(Thread::isAlive) }
        slotStepsLeft.set(0)
        ledger.await("the slots finished their steps") { slotsActing.get() == 0 }
    }

    /** Closing the senders must end every slot and collector, with no help from cancelling their scopes. */
    private fun closeAll() {
        val jobs = (scopes + nodes.map { it.scope }).map { it.coroutineContext.job }
        runWatched("the objects closed") { nodes.forEach(Node::close) }
        ledger.expect("each collector ended") { consumers.all(Job::isCompleted) }
        jobs.forEach { job -> ledger.expect("$job had no coroutine left") { job.children.none() } }
        for (node in nodes) {
            ledger.expect("$node had no connection left") {
                node.signal.connectionCount() + node.view.connectionCount() == 0
            }
        }
        ledger.settle()
        runWatched("the loops closed") { hosts.forEach { it.close() } }
        ledger.settle()
    }

    /** Runs what might hang on a thread of its own, so that a hang is reported with its seed. */
    private fun runWatched(what: String, action: suspend () -> Unit) {
        val thread = start("finisher", action)
        ledger.await(what) { !thread.isAlive }
    }

    private fun start(name: String, action: suspend () -> Unit) = thread(name = name) { runBlocking { action() } }
}
