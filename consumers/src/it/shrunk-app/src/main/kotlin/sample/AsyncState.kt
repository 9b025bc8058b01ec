package sample

import dev.signals.AsyncProperty
import dev.signals.AsyncValue
import dev.signals.MutableProperty
import dev.signals.SignalObject
import dev.signals.coroutines.*
import java.util.concurrent.CompletableFuture
import kotlinx.coroutines.*
import kotlinx.coroutines.flow.*

fun Checks.asyncState() {
    verifySuspending("a load follows a state flow") {
        val id = MutableStateFlow(1)
        val user = asyncProperty({ id.asProperty().value }) { "user $it".also { yield() } }
        expect(user.await(), "user 1")
        id.value = 2
        expect(user.value, AsyncValue.Loading("user 1"))
        expect(user.await(), "user 2")
        expect(flowProperty { flowOf(3) }.await(), 3)
    }

    verifySuspending("a stage is cancelled with its owner") {
        val owner = SignalObject()
        val stage = CompletableFuture<Int>()
        AsyncProperty.of<Int, Int>(owner, { 1 }) { stage }.observe {}
        collectGarbage()
        owner.close()
        expect(stage.isCancelled, true)
    }

    verifySuspending("observers suspend and clean up") {
        val whole = MutableProperty(1 to 2)
        val first = whole.lens({ it.first }) { copy(first = it) }
        val cleaned = mutableListOf<Int>()
        first.observe { value -> onCleanup { cleaned += value } }.use { first.value = 5 }
        expect(cleaned, listOf(1, 5))
        val seen = CompletableDeferred<Int>()
        first.observe(this) { seen.complete(it) }.use { expect(seen.await(), 5) }
    }
}
