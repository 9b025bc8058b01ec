package dev.signals.coroutines

import dev.signals.MutableProperty
import dev.signals.SignalObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import kotlin.random.Random
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestCoroutineScheduler
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.runCurrent

/** Rule 27: a property's state flow keeps the contract of `StateFlow`. */
@OptIn(ExperimentalCoroutinesApi::class)
class Rule27Spec :
    FunSpec({
        plain("random programs see from a property and a computed what they see from a MutableStateFlow") {
            repeat(300) { seed ->
                val reference = MutableStateFlow(0)
                val expected = trace(seed, reference, SignalObject()) { reference.value = it }
                for (derived in listOf(false, true)) {
                    val owner = SignalObject()
                    val property = owner.property(0)
                    val flow = (if (derived) owner.computed { property.value } else property).asStateFlow()
                    withClue("seed $seed, derived: $derived") {
                        trace(seed, flow, owner, property::set) shouldBe expected
                    }
                    property.changed().connectionCount() shouldBe 0
                }
            }
        }

        plain("the flows of one property are equal") {
            val property = MutableProperty(0)
            property.asStateFlow() shouldBe property.asStateFlow()
            property.asStateFlow().hashCode() shouldBe property.asStateFlow().hashCode()
            property.asStateFlow() shouldNotBe MutableProperty(0).asStateFlow()
        }

        virtual("a collector that needs no dispatch runs inside the set, once for a batch") {
            val first = MutableProperty(1)
            val second = MutableProperty(2)
            val sum = computed { first.value + second.value }
            val seen = mutableListOf<Int>()
            val collector = launch(Dispatchers.Unconfined) { sum.asStateFlow().collect { seen += it } }
            batch {
                first.value = 10
                second.value = 20
                sum.asStateFlow().value shouldBe 30
            }
            seen shouldBe listOf(3, 30)
            sum.changed().connectionCount() shouldBe 1
            collector.cancel(null)
            sum.changed().connectionCount() shouldBe 0
        }

        virtual("a collector that starts inside a batch ends on the committed value") {
            val property = MutableProperty(0)
            var shown = -1
            batch {
                property.value = 1
                backgroundScope.launch(Dispatchers.Unconfined) { property.asStateFlow().collect { shown = it } }
                property.value = 0
            }
            shown shouldBe 0
        }

        virtual("a running collector outlasts a computed's failure, which a new one throws") {
            val divisor = MutableProperty(1)
            val quotient = computed { 10 / divisor.value }.asStateFlow()
            val seen = mutableListOf<Int>()
            backgroundScope.launch { quotient.collect { seen += it } }
            runCurrent()
            shouldThrow<ArithmeticException> { divisor.value = 0 }
            shouldThrow<ArithmeticException> { quotient.first() }
            divisor.value = 2
            runCurrent()
            seen shouldBe listOf(10, 5)
        }

        real("collectors reach the last value of racing setters") {
            val count = MutableProperty(0)
            val collectors =
                listOf(count, computed { count.value }).map {
                    async(Dispatchers.Default) { it.asStateFlow().first { value -> value == 10_000 } }
                }
            repeat(2) { launch(Dispatchers.IO) { repeat(5_000) { count.update { it + 1 } } } }
            collectors.awaitAll() shouldBe listOf(10_000, 10_000)
        }
    })

/**
 * Runs a random program of sets, collectors and mishaps of the owner. It returns what each collector saw and at which
 * step, so a value that comes late counts as a difference.
 */
@OptIn(ExperimentalCoroutinesApi::class)
private fun trace(seed: Int, flow: StateFlow<Int>, owner: SignalObject, set: (Int) -> Unit): List<List<String>> {
    val random = Random(seed)
    val time = TestCoroutineScheduler()
    val scope = CoroutineScope(Job())
    val dispatchers = listOf(StandardTestDispatcher(time), UnconfinedTestDispatcher(time))
    val logs = mutableListOf(mutableListOf<String>())
    val collectors = mutableListOf<Job>()
    var step = 0

    fun collect(pause: Long, onStart: Int?) =
        scope.launch(dispatchers.random(random)) {
            val log = mutableListOf<String>().also(logs::add)
            (if (onStart == null) flow else flow.startingWith { set(onStart) }).collect {
                log += "$it in step $step"
                delay(pause)
            }
        }

    while (++step < 60) {
        when (random.nextInt(12)) {
            0 -> collectors += collect(random.nextLong(3), null)
            1 -> collectors += collect(0, random.nextInt(3))
            2 -> collectors.randomOrNull(random)?.cancel(null)
            3 -> time.runCurrent()
            4 -> time.advanceTimeBy(2)
            5 -> listOf({ owner.blockSignals(true) }, owner::disconnectAll, owner::close).random(random)()
            else -> set(random.nextInt(3))
        }
        logs[0] += "${flow.value} ${flow.replayCache}"
    }
    time.advanceUntilIdle()
    scope.cancel()
    time.advanceUntilIdle()
    return logs
}
