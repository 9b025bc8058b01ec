package dev.signals.coroutines

import dev.signals.MutableSignal
import dev.signals.SignalObject
import io.kotest.common.ExperimentalKotest
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.property.Arb
import io.kotest.property.PropTestConfig
import io.kotest.property.arbitrary.enum
import io.kotest.property.arbitrary.list
import io.kotest.property.checkAll
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runCurrent

private enum class Step {
    EMIT,
    EMIT_AGAIN,
    COLLECT,
    CONNECT,
    RUN,
    CANCEL_OLDEST,
    CANCEL_NEWEST,
    CLOSE,
}

/** What one consumer should have, kept as plain lists, beside what it really got. */
private class Consumer(val job: Job) {
    val got = mutableListOf<Int>()
    val expected = mutableListOf<Int>()
    val pending = mutableListOf<Int>()
    var connected = true
    var cancelled = false
}

@OptIn(ExperimentalKotest::class)
class ModelSpec :
    FunSpec({
        virtual("random runs of emit, collect, cancel and close agree with a model") {
            checkAll(PropTestConfig(seed = 15, iterations = 200), Arb.list(Arb.enum<Step>(), 0..40)) { steps ->
                val sender = SignalObject()
                val signal = MutableSignal<Int>(sender)
                val consumers = mutableListOf<Consumer>()
                var closed = false

                fun start(consume: (CoroutineScope, MutableList<Int>) -> Unit) {
                    val job = Job()
                    consumers += Consumer(job).apply { connected = !closed }
                    consume(CoroutineScope(dispatcher + job), consumers.last().got)
                    job.complete()
                }

                fun stop(consumer: Consumer?) = consumer?.apply {
                    job.cancel(null)
                    pending.clear()
                    connected = false
                    cancelled = true
                }

                for ((value, step) in (steps + Step.CLOSE + Step.RUN).withIndex()) {
                    when (step) {
                        Step.EMIT,
                        Step.EMIT_AGAIN -> {
                            signal.emit(value)
                            consumers.filter { it.connected }.forEach { it.pending += value }
                        }
                        Step.COLLECT ->
                            start { scope, got -> scope.launch(start = UNDISPATCHED) { signal.asFlow().toList(got) } }
                        Step.CONNECT -> start { scope, got -> signal.connect(scope) { got += it } }
                        Step.CANCEL_OLDEST -> stop(consumers.firstOrNull { !it.cancelled })
                        Step.CANCEL_NEWEST -> stop(consumers.lastOrNull())
                        Step.CLOSE ->
                            if (value >= steps.size * 2 / 3) { // An early close would leave little to test.
                                sender.close()
                                closed = true
                                consumers.forEach { it.connected = false }
                            }
                        Step.RUN -> {
                            runCurrent()
                            for (consumer in consumers) {
                                consumer.expected += consumer.pending
                                consumer.pending.clear()
                                consumer.job.isCompleted shouldBe !consumer.connected
                            }
                            signal.connectionCount() shouldBe consumers.count { it.connected }
                        }
                    }
                    consumers.map { it.got } shouldBe consumers.map { it.expected }
                }
            }
        }
    })
