package dev.signals.coroutines

import dev.signals.MutableSignal
import dev.signals.Signal
import dev.signals.loop.Loop
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.util.concurrent.CopyOnWriteArrayList
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull

/** A toolkit's listeners must be added and removed on its own thread, as `callbackFlow` does it. */
class LazySourcesSpec :
    FunSpec({
        val listeners =
            mapOf<String, suspend (Signal<Int>) -> Unit>(
                "a flow" to { it.asFlow().first() },
                "a flow of a view" to { it.map(Int::inc).filter { true }.asFlow().first() },
                "a subscription" to { it.subscribe().first() },
                "await" to { it.await() },
                "await with a predicate" to { it.await { true } },
                "awaitAfter" to { it.awaitAfter {} },
            )
        val hosts =
            mapOf<String, (HomeThread) -> CoroutineDispatcher>(
                "a loop" to { Loop.serial(it).asDispatcher() },
                "a handler" to { HandlerLikeDispatcher(it).immediate },
            )
        for ((name, listen) in listeners) {
            for ((host, make) in hosts) {
                real(
                    "$name on $host stops its source there, after a timeout, a cancellation or a value from elsewhere"
                ) {
                    HomeThread().use { home ->
                        val steps = CopyOnWriteArrayList<String>()
                        val moved = MutableSignal<Int>()
                        moved.whileConnected(
                            { steps += "start ${home.isCurrent}" },
                            { steps += "stop ${home.isCurrent}" },
                        )
                        // The time may be up before it has connected.
                        while (steps.isEmpty()) withContext(make(home)) { withTimeoutOrNull(1) { listen(moved) } }
                        for (end in listOf({ job: Job -> job.cancel(null) }, { moved.emit(1) })) {
                            val job = launch(make(home)) { listen(moved) }
                            home.call {}
                            end(job)
                            job.join()
                        }
                        steps shouldBe List(3) { listOf("start true", "stop true") }.flatten()
                        moved.connectionCount() shouldBe 0
                    }
                }
            }
        }
    })
