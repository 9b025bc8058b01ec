package dev.signals.coroutines

import app.cash.turbine.test
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.ints.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.File
import java.io.IOException
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runTest

/** What a screen uses of either view model. */
private class Screen(
    val type: (String) -> Unit,
    val open: (Int) -> Unit,
    val results: StateFlow<List<String>>,
    val summary: StateFlow<String>,
    val opened: Flow<String>,
    val messages: Flow<String>,
)

private val models: Map<String, (CoroutineScope, CoroutineDispatcher, Search) -> Screen> =
    mapOf(
        "signals" to
            { scope, worker, search ->
                with(SearchModel(scope, worker, search)) {
                    Screen(query::set, ::open, results.asStateFlow(), summary.asStateFlow(), opened.asFlow(), messages)
                }
            },
        "flows" to
            { scope, worker, search ->
                with(FlowSearchModel(scope, worker, search)) {
                    Screen({ query.value = it }, { open(it) }, results, summary, opened, messages)
                }
            },
    )

/** A search that takes a second, and records what happens to it. */
private class Index {
    val log = mutableListOf<String>()

    suspend fun search(text: String): List<String> {
        log += "start $text"
        delay(1.seconds)
        if (text == "?") throw IOException("offline")
        log += "end $text"
        return listOf("cart", "cat", "dog").filter { it.startsWith(text) }
    }
}

private fun FunSpec.onMain(name: String, body: suspend TestScope.(Screen, Index, CoroutineScope) -> Unit) {
    for ((kind, create) in models) {
        for (unconfined in listOf(false, true)) {
            plain("$name, with $kind on ${if (unconfined) "an unconfined" else "a standard"} Main") {
                withMain(if (unconfined) UnconfinedTestDispatcher() else StandardTestDispatcher()) {
                    runTest {
                        val viewModelScope = CoroutineScope(SupervisorJob() + Dispatchers.Main.immediate)
                        val worker = StandardTestDispatcher(testScheduler, "worker")
                        val index = Index()
                        try {
                            body(create(viewModelScope, worker, index::search), index, viewModelScope)
                        } finally {
                            viewModelScope.cancel()
                        }
                    }
                }
            }
        }
    }
}

/** One search-as-you-type view model, written with signals and with flows. Both must pass the same tests. */
class ViewModelSpec :
    FunSpec({
        onMain("typing searches once, after a pause, and updates the derived state") { screen, index, _ ->
            screen.summary.test {
                awaitItem() shouldBe "0 results for ''"
                screen.type("c")
                awaitItem() shouldBe "0 results for 'c'"
                screen.type("ca")
                awaitItem() shouldBe "0 results for 'ca'"
                awaitItem() shouldBe "2 results for 'ca'"
            }
            currentTime shouldBe 1300
            index.log shouldBe listOf("start ca", "end ca")
            screen.opened.test {
                screen.open(1)
                awaitItem() shouldBe "cat"
            }
        }

        onMain("a new query cancels the running search") { screen, index, _ ->
            screen.results.test {
                awaitItem() shouldBe emptyList()
                screen.type("c")
                delay(500.milliseconds)
                screen.type("d")
                awaitItem() shouldBe listOf("dog")
            }
            index.log shouldBe listOf("start c", "start d", "end d")
        }

        onMain("a message waits for a screen, and is shown once") { screen, _, _ ->
            screen.type("?")
            advanceUntilIdle()
            screen.messages.test { awaitItem() shouldBe "Search failed: offline" }
            screen.messages.test {
                advanceUntilIdle()
                expectNoEvents()
            }
        }

        onMain("clearing the model cancels its search") { screen, index, scope ->
            screen.type("c")
            delay(500.milliseconds)
            scope.cancel()
            screen.type("d")
            advanceUntilIdle()
            index.log shouldBe listOf("start c")
        }

        test("the model with signals is the shorter, and the guide shows both") {
            val root = File(System.getProperty("signals.root"))
            val source =
                root.resolve("signals-coroutines/src/test/kotlin/dev/signals/coroutines/SearchModels.kt").readText()
            val (signals, flows) = Regex("(?ms)^class .*?^}").findAll(source).map { it.value }.toList()
            signals.lines().size shouldBeLessThan flows.lines().size
            signals.count { !it.isWhitespace() } shouldBeLessThan flows.count { !it.isWhitespace() }
            for (model in listOf(signals, flows)) root.resolve("docs/kotlin.md").readText() shouldContain model
        }
    })
