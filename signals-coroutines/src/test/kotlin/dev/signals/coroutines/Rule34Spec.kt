package dev.signals.coroutines

import dev.signals.MutableProperty
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlin.concurrent.thread
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.SharingStarted
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.stateIn
import kotlinx.coroutines.plus
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest

/** Rule 34: a state flow is an outside value. */
class Rule34Spec :
    FunSpec({
        plain("a computed of a flow is never stale, and collects only while it is observed") {
            val flow = MutableStateFlow(1)
            val doubled = computed { flow.asProperty().value * 2 }
            doubled.value shouldBe 2
            flow.value = 2
            doubled.value shouldBe 4
            flow.subscriptionCount.value shouldBe 0

            val seen = mutableListOf<Int>()
            doubled
                .observe { seen += it }
                .use {
                    flow.subscriptionCount.value shouldBe 1
                    flow.value = 3
                    seen shouldBe listOf(4, 6)
                }
            flow.subscriptionCount.value shouldBe 0
        }

        plain("one flow gives one property, and a property's flow gives that property") {
            val flow = MutableStateFlow(1)
            flow.asProperty() shouldBeSameInstanceAs flow.asProperty()
            val property = MutableProperty(1)
            property.asStateFlow().asProperty() shouldBeSameInstanceAs property
            (property.asStateFlow() is MutableStateFlow<*>) shouldBe false
        }

        virtual("a listener that saw a value which the flow's collector skips is told of the return") {
            val flow = MutableStateFlow("a")
            val tick = MutableProperty(0)
            // This collector is woken first. It has the effect read "b", and restores "a" before ours is woken.
            flow
                .onEach {
                    if (it == "b") {
                        tick.value++
                        flow.value = "a"
                    }
                }
                .launchIn(backgroundScope + Dispatchers.Unconfined)
            val seen = mutableListOf<String>()
            effect { seen += "${flow.asProperty().value}${tick.value}" }.use { flow.value = "b" }
            seen shouldBe listOf("a0", "b1", "a1")
        }

        plain("a listener's failure is reported, and both the flow and the listener go on") {
            val flow = MutableStateFlow(0)
            val seen = mutableListOf<Int>()
            runCatching {
                runTest {
                    flow
                        .asProperty()
                        .observe { if (it == 1) throw Boom() else seen += it }
                        .use {
                            flow.value = 1
                            flow.value = 2
                        }
                }
            }
                .exceptionOrNull()
                .shouldBeInstanceOf<Boom>()
            seen shouldBe listOf(0, 2)
        }

        plain("a listener may correct the flow") {
            val flow = MutableStateFlow(0)
            val seen = mutableListOf<Int>()
            flow.asProperty().observe {
                seen += it
                if (it > 10) flow.value = 10
            }
            flow.value = 11
            seen shouldBe listOf(0, 11, 10)
        }

        virtual("observing starts a flow that is shared while subscribed") {
            val shared = flow { emit(1) }.stateIn(backgroundScope, SharingStarted.WhileSubscribed(), 0)
            val seen = mutableListOf<Int>()
            shared.asProperty().observe { seen += it }.use { runCurrent() }
            seen shouldBe listOf(0, 1)
        }

        plain("an observer ends on the final value when threads race") {
            repeat(200) {
                val flow = MutableStateFlow(0)
                val setters = List(2) { thread { repeat(50) { n -> flow.value = n % 3 } } }
                var last = -1
                flow.asProperty().observe { last = it }.use { setters.forEach(Thread::join) }
                last shouldBe flow.value
            }
        }
    })
