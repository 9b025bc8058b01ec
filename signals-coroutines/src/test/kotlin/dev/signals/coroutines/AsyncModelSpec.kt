package dev.signals.coroutines

import dev.signals.AsyncValue
import dev.signals.Connection
import dev.signals.MutableProperty
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.random.Random
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.job
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestCoroutineScheduler
import kotlinx.coroutines.test.UnconfinedTestDispatcher

// A step takes 1000 ms. Loads end at whole steps, and the linger between two, so no two timers are due together.
private const val STEP = 1000L
private const val DEBOUNCE = 2 * STEP
private const val LOAD = 3 * STEP
private const val LINGER = 4 * STEP + 1

/** Every third load fails. */
private val FAILURE = Boom()

/** Rules 36 and 37 as plain variables. */
private class LoadModel(private val isFlow: Boolean) {
    var key = 0
    var observers = 0
    var started = 0
    private var now = 0L
    private var reloads = 0
    private var hasEnded = false
    private var isActive = false
    private var result: Pair<Pair<Int, Int>, AsyncValue<String>>? = null
    private var latest: String? = null
    private var startAt: Long? = null
    private var finishAt: Long? = null
    private var stopAt: Long? = null

    val value: AsyncValue<String>
        get() = result?.takeIf { it.first == key to reloads }?.second ?: AsyncValue.Loading(latest)

    val coroutines: Int
        get() = listOfNotNull(startAt, finishAt).size

    fun set(next: Int) {
        if (next == key) return
        key = next
        restart(DEBOUNCE)
    }

    fun reload() {
        reloads++
        restart(0)
    }

    fun observe() {
        observers++
        stopAt = null
        if (!isActive && !hasEnded) {
            isActive = true
            if (result?.first != key to reloads) restart(0) else if (isFlow) startAt = now
        }
    }

    fun leave() {
        if (--observers == 0) stopAt = now + LINGER
    }

    fun end() {
        hasEnded = true
        stop()
    }

    fun advance(time: Long) {
        now += time
        if (now >= (stopAt ?: Long.MAX_VALUE)) stop()
        if (now == startAt) {
            started++
            startAt = null
            finishAt = now + LOAD
        }
        if (now == finishAt) {
            finishAt = null
            if (started % 3 != 0) latest = "$key/$started"
            val outcome = if (started % 3 == 0) AsyncValue.Failed(FAILURE, latest) else AsyncValue.Ready("$latest")
            result = (key to reloads) to outcome
        }
    }

    private fun restart(wait: Long) {
        if (!isActive) return
        result = null
        finishAt = null
        startAt = now + wait
    }

    private fun stop() {
        isActive = false
        startAt = null
        finishAt = null
        stopAt = null
    }
}

/** Runs random steps on a property and on the model, and compares them after each. */
private class LoadProgram(seed: Int, dispatcherOf: (TestCoroutineScheduler) -> CoroutineDispatcher) {
    private val random = Random(seed)
    private val isFlow = random.nextBoolean()
    private val model = LoadModel(isFlow)
    private val time = TestCoroutineScheduler()
    private val scope = CoroutineScope(Job() + dispatcherOf(time))
    private val key = MutableProperty(0)
    private val observers = mutableListOf<Connection>()
    private var started = 0
    private var seen: AsyncValue<String>? = null
    private val property =
        if (isFlow) {
            scope.flowProperty(key::get, DEBOUNCE.milliseconds, LINGER.milliseconds) { flow { emit(load(it)) } }
        } else {
            scope.asyncProperty(key::get, DEBOUNCE.milliseconds, LINGER.milliseconds) { load(it) }
        }

    private suspend fun load(key: Int): String {
        val number = ++started
        delay(LOAD)
        return if (number % 3 == 0) throw FAILURE else "$key/$number"
    }

    fun run() {
        repeat(200) {
            step()
            property.value.show() shouldBe model.value.show()
            time.runCurrent()
            model.advance(0)
            if (observers.isNotEmpty()) seen?.show() shouldBe model.value.show()
            started shouldBe model.started
            scope.coroutineContext.job.children.count() shouldBe model.coroutines
        }
        scope.cancel()
    }

    private fun step() {
        when (random.nextInt(400)) {
            0 -> scope.cancel().also { model.end() }
            in 1..40 -> key.value = random.nextInt(3).also(model::set)
            in 41..55 -> property.reload().also { model.reload() }
            in 56..85 -> observers += property.map { it }.observe { seen = it }.also { model.observe() }
            in 86..135 -> observers.removeLastOrNull()?.disconnect()?.also { model.leave() }
            else -> {
                time.advanceTimeBy(STEP)
                time.runCurrent()
                model.advance(STEP)
            }
        }
    }

    /** Stack trace recovery may copy an exception, so failures are compared as text. */
    private fun AsyncValue<String>.show() = toString()
}

/** Mixes changes of key, reloads, failures, observers and the end of the scope, against a model. */
class AsyncModelSpec :
    FunSpec({
        plain("an asynchronous property follows the model on a dispatcher that queues") {
            repeat(300) { seed -> withClue("seed $seed") { LoadProgram(seed) { StandardTestDispatcher(it) }.run() } }
        }

        plain("an asynchronous property follows the model on a dispatcher that runs in place") {
            repeat(300) { seed -> withClue("seed $seed") { LoadProgram(seed) { UnconfinedTestDispatcher(it) }.run() } }
        }
    })
