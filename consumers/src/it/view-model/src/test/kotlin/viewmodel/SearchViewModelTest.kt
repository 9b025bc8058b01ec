package viewmodel

import androidx.lifecycle.ViewModelStore
import dev.signals.coroutines.*
import java.io.IOException
import kotlinx.coroutines.*
import kotlinx.coroutines.test.*
import org.junit.Assert.assertEquals
import org.junit.Test

/** Follows a view model from its first screen until it is cleared. `runTest` fails on any uncaught exception. */
@OptIn(ExperimentalCoroutinesApi::class)
class SearchViewModelTest {
    private val searches = mutableListOf<String>()
    private val messages = mutableListOf<String>()
    private var shown = ""

    private suspend fun search(text: String): List<String> {
        searches += text
        delay(if (text == "slow") 60_000 else 1000)
        if (text == "?") throw IOException("offline")
        searches += "$text done"
        return listOf("cat", "car", "dog").filter { it.startsWith(text) }
    }

    /** Collects as a started screen does. Cancelling the job stops the screen. */
    private fun TestScope.start(model: SearchViewModel) =
        backgroundScope.launch(Dispatchers.Main.immediate) {
            launch { model.summary.asStateFlow().collect { shown = it } }
            launch { model.messages.collect { messages += it } }
        }

    private suspend fun TestScope.life() {
        val model = SearchViewModel(::search)
        val store = ViewModelStore().apply { put("search", model) }
        var screen = start(model)
        delay(100)
        assertEquals("Searching", shown)
        delay(2000)
        assertEquals("3 results", shown)

        // A rotation does not interrupt the search.
        model.query.value = "ca"
        delay(500)
        screen.cancel()
        delay(100)
        screen = start(model)
        delay(2000)
        assertEquals("2 results", shown)

        // A result outlasts a long stop.
        screen.cancel()
        delay(10_000)
        screen = start(model)
        delay(2000)
        assertEquals(listOf("", " done", "ca", "ca done"), searches)

        // A message waits for the next screen.
        model.query.value = "?"
        screen.cancel()
        delay(2000)
        screen = start(model)
        delay(100)
        assertEquals(listOf("You are offline"), messages)

        // The model is cleared with a message unseen and a search running.
        model.hits.reload()
        screen.cancel()
        delay(1500)
        model.query.value = "slow"
        delay(500)
        store.clear()
        val clearedAt = currentTime
        model.query.value = "d"
        advanceUntilIdle()
        assertEquals(listOf("?", "?", "slow"), searches.drop(4))
        assertEquals("No timer is left", clearedAt, currentTime)
    }

    private fun onMain(main: TestDispatcher) {
        Dispatchers.setMain(main)
        try {
            runTest { life() }
        } finally {
            Dispatchers.resetMain()
        }
    }

    @Test(timeout = 60_000) fun onAMainThatQueues() = onMain(StandardTestDispatcher())

    @Test(timeout = 60_000) fun onAMainThatRunsInPlace() = onMain(UnconfinedTestDispatcher())
}
