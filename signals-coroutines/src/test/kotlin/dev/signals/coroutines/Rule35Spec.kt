package dev.signals.coroutines

import dev.signals.MutableProperty
import dev.signals.MutableSignal
import dev.signals.SignalObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.launch
import kotlinx.coroutines.plus
import kotlinx.coroutines.test.advanceTimeBy
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.runCurrent

/** Rule 35: effects and observers clean up, and the coroutines that they start are not part of them. */
class Rule35Spec :
    FunSpec({
        plain("clean-ups run last first, before the next call and at the end") {
            val page = MutableProperty(1)
            val log = mutableListOf<String>()
            effect {
                val shown = page.value
                onCleanup { log += "a$shown" }
                onCleanup { log += "b$shown" }
            }
                .use { page.value = 2 }
            log shouldBe listOf("b1", "a1", "b2", "a2")
            shouldThrow<IllegalStateException> { onCleanup {} }
            shouldThrow<IllegalStateException> { effectOwner() }
        }

        virtual("the owner's coroutines are cancelled before the next call, and are outside the effect") {
            val room = MutableProperty("a")
            val user = MutableProperty("ann")
            val log = mutableListOf<String>()
            val receiver = backgroundScope.signalObject()
            effect(receiver) {
                val joined = room.value
                effectOwner().scope.launch(start = CoroutineStart.UNDISPATCHED) {
                    log += "${user.value} joins $joined, cleans up: ${runCatching { onCleanup {} }.isSuccess}"
                    try {
                        awaitCancellation()
                    } finally {
                        log += "leaves $joined"
                    }
                }
            }
            runCurrent()
            user.value = "bo"
            runCurrent()
            log shouldBe listOf("ann joins a, cleans up: false")
            room.value = "b"
            runCurrent()
            receiver.close()
            runCurrent()
            log.drop(1).toSet() shouldBe setOf("leaves a", "bo joins b, cleans up: false", "leaves b")
        }

        virtual("what an unconfined collector reads is no input of the effect that emitted") {
            val page = MutableProperty(1)
            val user = MutableProperty("a")
            val viewed = MutableSignal<Int>()
            val log = mutableListOf<String>()
            viewed.asFlow().onEach { log += "$it ${user.value}" }.launchIn(backgroundScope + Dispatchers.Unconfined)
            effect { viewed.emit(page.value) }.use { user.value = "b" }
            log shouldBe listOf("1 a")
        }

        virtual("what an unconfined collector reads as it starts in the owner's scope is no input") {
            val user = MutableProperty("a")
            var runs = 0
            effect(backgroundScope.signalObject()) {
                runs++
                effectOwner().scope.launch(Dispatchers.Unconfined) { user.asStateFlow().collect { user.value } }
            }
            runCurrent()
            user.value = "b"
            runCurrent()
            runs shouldBe 1
        }

        virtual("a slow collector behind flowOn skips old values") {
            val progress = MutableProperty(0)
            val state: Flow<Int> = progress.asStateFlow()
            val seen = mutableListOf<Int>()
            state.flowOn(Dispatchers.Unconfined).onEach { seen += it }.launchIn(backgroundScope)
            runCurrent()
            for (n in 1..50) progress.value = n
            runCurrent()
            seen shouldBe listOf(0, 50)
        }

        val modes = mapOf(SlotMode.Sequential to listOf(0, 3), SlotMode.Latest to listOf(3))
        for ((mode, expected) in modes) {
            virtual("a suspending observer in mode $mode ends on the latest value") {
                val level = MutableProperty(0)
                val finished = mutableListOf<Int>()
                level
                    .observe(this, mode) {
                        launch { delay(100) }.join()
                        delay(1)
                        finished += it
                    }
                    .use {
                        for (n in 1..3) {
                            advanceTimeBy(10)
                            level.value = n
                        }
                        advanceUntilIdle()
                    }
                finished shouldBe expected
            }
        }

        virtual(
            "a suspending observer skips a value that came back, outlives the owner, and catches up after a block"
        ) {
            val owner = SignalObject()
            val level = owner.property(0)
            val seen = mutableListOf<Int>()
            val connection = level.observe(this) { seen += it }
            runCurrent()
            owner.close()
            level.value = 1
            level.value = 0
            runCurrent()
            connection.setBlocked(true)
            level.value = 2
            runCurrent()
            seen shouldBe listOf(0)
            connection.setBlocked(false)
            runCurrent()
            connection.disconnectSuspending()
            seen shouldBe listOf(0, 2)
            level.changed().connectionCount() shouldBe 0
        }

        virtual("a suspending observer survives its failure, and ends with its scope") {
            val failures = Failures()
            val scope: CoroutineScope = child(failures.handler)
            val level = MutableProperty(0)
            val connection = level.observe(scope) { throw Boom("$it") }
            runCurrent()
            level.value = 1
            runCurrent()
            failures.map { it.message } shouldBe listOf("0", "1")
            scope.cancel()
            connection.isConnected shouldBe false
            level.observe(scope) {}.isConnected shouldBe false
            level.changed().connectionCount() shouldBe 0
        }

        virtual("observing a failed property throws, and leaves nothing in the scope") {
            shouldThrow<Boom> { computed<Int> { throw Boom() }.observe(this) {} }
        }
    })
