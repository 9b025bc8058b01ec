package dev.signals.coroutines

import app.cash.turbine.test
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.MutableProperty
import dev.signals.MutableSignal
import dev.signals.SignalObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.isActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.plus
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withTimeout

class BridgesSpec :
    FunSpec({
        virtual("a subscription keeps values until it is collected, once") {
            val signal = MutableSignal<Int?>()
            val subscription = signal.subscribe()
            signal.emit(1)
            signal.emit(null)
            subscription.take(2).toList() shouldBe listOf(1, null)
            signal.connectionCount() shouldBe 0
            shouldThrow<IllegalStateException> { subscription.toList() }.message shouldContain "only once"
        }

        virtual("closing a subscription completes its collector") {
            val signal = MutableSignal<Int>()
            val subscription = signal.subscribe(connectOptions(conflated = true))
            repeat(3, signal::emit)
            subscription.test {
                awaitItem() shouldBe 2
                subscription.close()
                awaitComplete()
            }
            subscription.connection.droppedCount() shouldBe 2
        }

        virtual("a flow drives a signal no faster than its blocking slots") {
            val signal = MutableSignal<Int>()
            val produced = mutableListOf<Long>()
            signal.connect(backgroundScope, BLOCKING_QUEUED) { delay(10) }
            flowOf(1, 2, 3).onEach { produced += currentTime }.emitIn(this, signal).join()
            produced shouldBe listOf(0L, 10L, 20L)
        }

        virtual("a slot's timeout fails the job of emitIn, and cancelling that job fails nothing") {
            val signal = MutableSignal<Long>()
            val failures = Failures()
            (backgroundScope + SupervisorJob(backgroundScope.coroutineContext.job) + failures.handler).let { scope ->
                signal.connect(scope, BLOCKING_QUEUED) { withTimeout(it) { awaitCancellation() } }
                flowOf(10L).emitIn(scope, signal).join()
                failures.single().cause.shouldBeInstanceOf<TimeoutCancellationException>()
                flowOf(1000L).emitIn(scope, signal).also { runCurrent() }.cancelAndJoin()
                failures.size shouldBe 1
            }
        }

        virtual("a flow stops when the signal's owner closes, and leaves nothing on an owner that lives") {
            val owner = SignalObject()
            val signal = MutableSignal<Int>(owner)
            flowOf(1).emitIn(this, signal).join()
            owner.destroyed().connectionCount() shouldBe 0
            val job = flow<Int> { delay(Long.MAX_VALUE) }.emitIn(this, signal)
            runCurrent()
            owner.close()
            job.isCancelled shouldBe true
            flow<Int> { throw Boom() }.emitIn(this, signal).isCancelled shouldBe true
        }

        virtual("a property is a state flow") {
            val owner = SignalObject()
            val volume = owner.property<Int?>(0)
            val state = volume.asStateFlow()
            volume.set(1)
            state.value shouldBe 1
            state.replayCache shouldBe listOf(1)
            val seen = mutableListOf<Int?>()
            val collector = launch { state.collect { seen += it } }
            for (burst in listOf(listOf(), listOf(2, 3), listOf(4, 3), listOf(null))) {
                burst.forEach(volume::set)
                runCurrent()
            }
            seen shouldBe listOf(1, 3, null)
            owner.close()
            runCurrent()
            collector.isActive shouldBe true
            collector.cancel(null)
        }

        virtual("a state flow is connected only while it is collected") {
            val volume = MutableProperty(0)
            volume.asStateFlow().test {
                awaitItem() shouldBe 0
                volume.changed().connectionCount() shouldBe 1
            }
            volume.changed().connectionCount() shouldBe 0
        }
    })
