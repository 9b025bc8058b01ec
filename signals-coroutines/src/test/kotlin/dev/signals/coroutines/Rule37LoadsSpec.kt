package dev.signals.coroutines

import dev.signals.AsyncValue.Loading
import dev.signals.AsyncValue.Ready
import dev.signals.Diagnostics
import dev.signals.MutableProperty
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import java.util.concurrent.Executors
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.emptyFlow
import kotlinx.coroutines.isActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.advanceTimeBy
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout

/** Rule 37: when loads start and end. */
class Rule37LoadsSpec :
    FunSpec({
        virtual("a load runs only while observed and for the linger, and then nothing is left") {
            withScope { scope ->
                val id = MutableStateFlow(1)
                var loads = 0
                val user =
                    scope.asyncProperty<Int, Int>({ id.asProperty().value }) { loads++.let { awaitCancellation() } }
                user.value
                runCurrent()
                loads shouldBe 0
                user.map { it.latest }.observe {}.use { runCurrent() }
                advanceTimeBy(4.seconds)
                user.observe {}.disconnect()
                advanceTimeBy(4.seconds)
                scope.coroutineContext.job.children.count() shouldBe 1
                advanceUntilIdle()
                listOf(loads, currentTime.toInt(), id.subscriptionCount.value) shouldBe listOf(1, 9000, 0)
                scope.coroutineContext.job.children.count() shouldBe 0
            }
        }

        virtual("only a change of key is debounced") {
            val query = MutableProperty("")
            val starts = mutableListOf<String>()
            val hits = backgroundScope.asyncProperty({ query.value }, 300.milliseconds) { starts += "$it@$currentTime" }
            hits.observe {}
            runCurrent()
            query.value = "a"
            advanceTimeBy(200)
            query.value = "ab"
            advanceTimeBy(400)
            query.value = "abc"
            advanceTimeBy(100)
            hits.reload()
            advanceTimeBy(1000)
            starts shouldBe listOf("@0", "ab@500", "abc@700")
        }

        virtual("a load that ignores its cancellation is never shown, not even as the latest") {
            val id = MutableProperty(1)
            val user =
                backgroundScope.flowProperty({ id.value }) { key ->
                    object : Flow<Int> {
                        override suspend fun collect(collector: FlowCollector<Int>) =
                            withContext(NonCancellable) { collector.emit(key.also { delay(100) }) }
                    }
                }
            user.observe {}
            advanceTimeBy(50)
            id.value = 2
            id.value = 1
            advanceTimeBy(70)
            user.value shouldBe Loading(null)
            user.await() shouldBe 1
        }

        virtual("an exception, a child's failure and a timeout give Failed, and the scope lives on") {
            withScope { scope ->
                val step = MutableProperty(0)
                val loaded =
                    scope.asyncProperty({ step.value }) {
                        if (it == 0) throw Boom()
                        if (it == 1) launch { throw Boom() }
                        if (it == 2) withTimeout(10) { awaitCancellation() }
                        it
                    }
                shouldThrow<Boom> { loaded.await() }
                step.value = 1
                shouldThrow<Boom> { loaded.await() }
                step.value = 2
                runCatching { loaded.await() }
                loaded.value.errorOrNull.shouldBeInstanceOf<TimeoutCancellationException>()
                step.value = 3
                loaded.await() shouldBe 3
                scope.isActive shouldBe true
            }
        }

        virtual("a ready value is not loaded again, but a flow is collected again and keeps its value") {
            var loads = 0
            val once = backgroundScope.asyncProperty { ++loads }
            val prices = MutableSharedFlow<Int>()
            val price = backgroundScope.flowProperty { prices }
            effect { listOf(once.value, price.value) }
                .use {
                    runCurrent()
                    prices.emit(7)
                    runCurrent()
                }
            advanceTimeBy(6.seconds)
            prices.subscriptionCount.value shouldBe 0
            effect { listOf(once.value, price.value) }
            runCurrent()
            listOf(once.value, price.value, prices.subscriptionCount.value) shouldBe listOf(Ready(1), Ready(7), 1)
            once.reload()
            once.await() shouldBe 2
        }

        virtual("the end of the scope cancels the load, and await throws") {
            val scope = child()
            val never = scope.asyncProperty<Int> { awaitCancellation() }
            val unstarted = scope.asyncProperty { 1 }
            val awaited = async { runCatching { never.await() }.exceptionOrNull() }
            runCurrent()
            scope.cancel()
            awaited.await().shouldBeInstanceOf<CancellationException>()
            shouldThrow<CancellationException> { unstarted.await() }
            never.value shouldBe Loading(null)
            advanceUntilIdle()
            currentTime shouldBe 0
        }

        virtual("the linger does not keep a scope from completing") {
            coroutineScope { asyncProperty { 1 }.await() } shouldBe 1
            currentTime shouldBe 0
        }

        virtual("what a listener throws at a result goes to the scope's handler, and is no failure of the load") {
            val failures = Failures()
            withScope(failures.handler) { scope ->
                val loaded = scope.asyncProperty { 1 }
                loaded.observe { if (it is Ready) throw Boom() }
                runCurrent()
                loaded.value shouldBe Ready(1)
                failures.single().shouldBeInstanceOf<Boom>()
            }
        }

        virtual("a load has the carried context of the set that caused it") {
            val request = ThreadLocal<String?>()
            val carrier =
                Diagnostics.carryScopedContext<String?>(request::get) { carried ->
                    val before = request.get()
                    request.set(carried)
                    AutoCloseable { request.set(before) }
                }
            carrier.use {
                val id = MutableProperty(1)
                val user = backgroundScope.asyncProperty({ id.value }, debounce = 1.seconds) { request.get() }
                user.observe {}
                request.set("second")
                id.value = 2
                request.remove()
                user.await() shouldBe "second"
                request.get() shouldBe null
            }
        }

        real("an empty flow and a closed dispatcher give Failed, and a negative duration is refused") {
            shouldThrow<NoSuchElementException> { flowProperty { emptyFlow<Int>() }.await() }
            withScope(Executors.newSingleThreadExecutor().asCoroutineDispatcher().apply { close() }) { scope ->
                val refused = scope.asyncProperty { 1 }
                runCatching { refused.await() }
                refused.value.errorOrNull.shouldBeInstanceOf<CancellationException>()
            }
            shouldThrow<IllegalArgumentException> { asyncProperty(linger = (-1).seconds) { 1 } }
            shouldThrow<IllegalArgumentException> { asyncProperty({ 1 }, debounce = (-1).seconds) { 1 } }
        }
    })
