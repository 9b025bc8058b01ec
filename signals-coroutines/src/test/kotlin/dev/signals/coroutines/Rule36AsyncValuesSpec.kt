package dev.signals.coroutines

import dev.signals.AsyncValue
import dev.signals.AsyncValue.Failed
import dev.signals.AsyncValue.Loading
import dev.signals.AsyncValue.Ready
import dev.signals.MutableProperty
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.concurrent.thread
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.plus
import kotlinx.coroutines.test.advanceTimeBy
import kotlinx.coroutines.test.runCurrent

/** Rule 36: an asynchronous value belongs to the present key. */
class Rule36AsyncValuesSpec :
    FunSpec({
        virtual("the read after a change of key is Loading, with the latest value") {
            val id = MutableProperty(1)
            val user = backgroundScope.asyncProperty({ id.value }) { "user $it" }
            val seen = mutableListOf<AsyncValue<String>>()
            user.observe { seen += it }
            runCurrent()
            batch {
                id.value = 2
                user.value shouldBe Loading("user 1")
                user.value.valueOrNull shouldBe null
            }
            runCurrent()
            seen shouldBe listOf(Loading(null), Ready("user 1"), Loading("user 1"), Ready("user 2"))
        }

        virtual("a state flow can be the key, and null a value") {
            val id = MutableStateFlow(1)
            val user = backgroundScope.asyncProperty({ id.asProperty().value }) { "first".takeIf { _ -> it == 1 } }
            user.await() shouldBe "first"
            id.value = 2
            user.value shouldBe Loading("first")
            user.await() shouldBe null
        }

        virtual("a failure of the key is shown, until the key recovers") {
            val boom = Boom()
            val id = MutableProperty(1)
            val user = backgroundScope.asyncProperty({ if (id.value == 0) throw boom else id.value }) { it }
            user.await()
            id.value = 0
            user.value shouldBe Failed(boom, 1)
            shouldThrow<Boom> { user.await() }
            id.value = 2
            user.await() shouldBe 2
        }

        virtual("a load that starts or resumes in place is no part of an effect") {
            val other = MutableProperty(0)
            val gate = CompletableDeferred<Unit>()
            var loads = 0
            val loaded =
                (backgroundScope + Dispatchers.Unconfined).asyncProperty {
                    loads += 1 + other.value
                    gate.await()
                    other.value
                }
            var runs = 0
            effect { loaded.value }
            effect {
                runs++
                gate.complete(Unit)
            }
            other.value = 1
            listOf(loads, runs, loaded.value) shouldBe listOf(1, 1, Ready(0))
        }

        virtual("await follows the key, and one load may await another") {
            val id = MutableProperty(1)
            val user = backgroundScope.asyncProperty({ id.value }) { it.also { delay(100) } }
            val greeting = backgroundScope.asyncProperty({ id.value }) { "hello ${user.await()}" }
            val awaited = async { greeting.await() }
            advanceTimeBy(50)
            id.value = 2
            awaited.await() shouldBe "hello 2"
        }

        real("no thread reads a result beside another key, and the last key is loaded") {
            withScope(Dispatchers.Default) { scope ->
                val id = MutableProperty(0)
                val echo = scope.asyncProperty({ id.value }) { it }
                val matches = computed { (echo.value.valueOrNull ?: id.value) == id.value }
                val seen = Failures()
                matches.observe { if (!it) seen += Boom() }
                repeat(200) {
                    List(2) { n -> thread { repeat(20) { id.value = (it + n) % 3 } } }.forEach(Thread::join)
                    echo.await() shouldBe id.value
                }
                seen shouldBe emptyList()
            }
        }
    })
