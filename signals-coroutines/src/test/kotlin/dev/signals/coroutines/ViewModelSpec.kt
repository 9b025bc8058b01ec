package dev.signals.coroutines

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.comparables.shouldBeLessThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import java.io.File
import java.io.IOException
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancel
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.resetMain
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.setMain

/** A search that takes a second, and records what happens to it. */
private class Index : Catalogue {
    override val starred = MutableStateFlow(emptySet<String>())
    val log = mutableListOf<String>()
    var isOffline = false

    override suspend fun search(text: String): List<String> {
        if (text.isEmpty()) return emptyList()
        log += "start $text"
        delay(1.seconds)
        if (isOffline) throw IOException("offline")
        log += "end $text"
        return listOf("cart", "cat", "dog").filter { it.startsWith(text) }
    }
}

private class SearchScreen(val type: (String) -> Unit, val retry: () -> Unit, val state: StateFlow<SearchState>)

private class FormScreen(
    val fill: (String, String) -> Unit,
    val save: () -> Unit,
    val state: () -> Pair<String?, Boolean>,
)

private class MailScreen(val click: (Int) -> Unit, val state: StateFlow<MailState>)

/** Makes either version of each model, in a scope like `viewModelScope`. */
private class App(val usesFlows: Boolean) {
    val scope = CoroutineScope(SupervisorJob() + Dispatchers.Main.immediate)
    val index = Index()
    val saved = mutableListOf<String>()
    val inbox = MutableStateFlow(listOf(1, 2))

    fun search() =
        if (usesFlows) with(FlowSearchModel(scope, index)) { SearchScreen({ query.value = it }, ::retry, state) }
        else with(SearchModel(scope, index)) { SearchScreen(query::set, ::retry, state.asStateFlow()) }

    fun form() =
        if (usesFlows) {
            with(FlowFormModel(scope, ::store)) {
                FormScreen({ a, b -> name.value = a.also { email.value = b } }, ::save) {
                    problem.value to canSave.value
                }
            }
        } else {
            with(FormModel(scope, ::store)) {
                FormScreen({ a, b -> name.value = a.also { email.value = b } }, ::save) {
                    problem.value to canSave.value
                }
            }
        }

    fun mail() =
        if (usesFlows) with(FlowMailModel(scope, inbox, ::body)) { MailScreen({ clicked.value = it }, state) }
        else with(MailModel(scope, inbox, ::body)) { MailScreen(clicked::set, state.asStateFlow()) }

    private suspend fun store(name: String, email: String) {
        delay(1.seconds)
        saved += "$name $email"
    }

    private fun body(id: Int?) = flow { emit("mail $id".also { delay(1.seconds) }) }
}

private fun FunSpec.onBoth(name: String, body: suspend TestScope.(App) -> Unit) {
    for (usesFlows in listOf(false, true)) {
        virtual("$name, with ${if (usesFlows) "flows" else "properties"}") {
            Dispatchers.setMain(StandardTestDispatcher(testScheduler))
            val app = App(usesFlows)
            try {
                body(app)
            } finally {
                app.scope.cancel()
                advanceUntilIdle()
                Dispatchers.resetMain()
            }
        }
    }
}

/** Three view models, each written with properties and with flows. Both versions run the same tests. */
class ViewModelSpec :
    FunSpec({
        onBoth("typing searches once, after a pause, and a star shows with no new search") { app ->
            val screen = app.search().apply { state.launchIn(app.scope) }
            runCurrent()
            screen.type("c")
            screen.type("ca")
            advanceUntilIdle()
            app.index.starred.value = setOf("cat")
            advanceUntilIdle()
            screen.state.value shouldBe SearchState("ca", mapOf("cart" to false, "cat" to true))
            currentTime shouldBe 1300
            app.index.log shouldBe listOf("start ca", "end ca")
        }

        onBoth("a new query cancels the running search, and so does clearing the model") { app ->
            val screen = app.search().apply { state.launchIn(app.scope) }
            for (text in listOf("c", "d")) {
                screen.type(text)
                delay(500)
            }
            app.scope.cancel()
            screen.type("e")
            advanceUntilIdle()
            app.index.log shouldBe listOf("start c", "start d")
        }

        onBoth("a failed search can be retried") { app ->
            val screen = app.search().apply { state.launchIn(app.scope) }
            app.index.isOffline = true
            screen.type("d")
            advanceUntilIdle()
            screen.state.value shouldBe SearchState("d", error = "offline")
            app.index.isOffline = false
            screen.retry()
            advanceUntilIdle()
            screen.state.value shouldBe SearchState("d", mapOf("dog" to false))
        }

        onBoth("only flows show old rows beside a new query, and search again for a screen that returns") { app ->
            val screen = app.search()
            val visit = screen.state.launchIn(app.scope)
            screen.type("d")
            advanceUntilIdle()
            screen.type("c")
            runCurrent()
            screen.state.value.rows shouldBe mapOf("dog" to false).takeIf { app.usesFlows }
            advanceUntilIdle()
            visit.cancel(null)
            advanceUntilIdle()
            screen.state.launchIn(app.scope)
            advanceUntilIdle()
            app.index.log.count { it == "start c" } shouldBe if (app.usesFlows) 2 else 1
        }

        onBoth("a form saves only when it is valid, and one save at a time") { app ->
            val screen = app.form()
            val steps = listOf("" to "", "Ann" to "ann", "Ann" to "a@b", "Ann" to "a@b")
            val states = steps.map { (name, email) ->
                screen.fill(name, email)
                runCurrent()
                screen.state().also { screen.save() }
            }
            states shouldBe listOf("No name" to false, "No @" to false, null to true, null to false)
            advanceUntilIdle()
            screen.state() shouldBe (null to true)
            app.saved shouldBe listOf("Ann a@b")
        }

        onBoth("the detail follows the selection, also when the selected mail is deleted") { app ->
            val screen = app.mail().apply { state.launchIn(app.scope) }
            advanceUntilIdle()
            screen.state.value shouldBe MailState(listOf(1, 2), 1, "mail 1")
            screen.click(2)
            runCurrent()
            screen.state.value shouldBe MailState(listOf(1, 2), 2, null)
            app.inbox.value = listOf(3, 1)
            advanceUntilIdle()
            screen.state.value shouldBe MailState(listOf(3, 1), 3, "mail 3")
        }

        test("each model with properties is no longer, and the guide shows the first pair") {
            val root = File(System.getProperty("signals.root"))
            val source = root.resolve("signals-coroutines/src/test/kotlin/dev/signals/coroutines/Designs.kt").readText()
            val pairs = Regex("(?ms)^class .*?^}").findAll(source).map { it.value }.toList().chunked(2)
            pairs.size shouldBe 3
            for ((ours, flows) in pairs) {
                ours.lines().size shouldBeLessThan flows.lines().size + 1
                ours.count { !it.isWhitespace() } shouldBeLessThan flows.count { !it.isWhitespace() }
            }
            for (model in pairs.first()) root.resolve("docs/kotlin.md").readText() shouldContain model
        }
    })
