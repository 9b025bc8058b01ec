package compose

import androidx.compose.foundation.text.BasicText
import androidx.compose.foundation.text.BasicTextField
import androidx.compose.runtime.*
import androidx.compose.ui.Modifier
import androidx.compose.ui.focus.FocusRequester
import androidx.compose.ui.focus.focusRequester
import dev.signals.MutableProperty
import dev.signals.MutableSignal
import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.coroutines.asFlow
import dev.signals.coroutines.asStateFlow
import dev.signals.coroutines.batch
import dev.signals.coroutines.computed
import dev.signals.loop.EventLoop
import java.util.concurrent.Semaphore
import kotlin.concurrent.thread
import kotlinx.coroutines.Dispatchers
import org.junit.Assert.assertEquals
import org.junit.Rule
import org.junit.Test
import org.junit.rules.Timeout

class CompositionTest {
    @get:Rule val timeout: Timeout = Timeout.seconds(60)

    private val first = MutableProperty("Ada")
    private val last = MutableProperty("Byron")
    private val full = computed { "${first.get()} ${last.get()}" }

    /** What each composition showed. */
    private val shown = mutableListOf<String>()

    @Composable
    private fun Label(text: String) {
        SideEffect { shown += text }
        BasicText(text)
    }

    private fun connectionsTo(vararg properties: Property<*>) = properties.map { it.changed().connectionCount() }

    @Test
    fun `a property recomposes once for a batch`() = onScreen {
        show { Label(first.asStateFlow().collectAsState().value) }
        batch { listOf("A", "Au", "Augusta").forEach(first::set) }
        settle()
        assertEquals(listOf("Ada", "Augusta"), shown)
    }

    @Test
    fun `a computed recomposes once for a batch, and not for an equal result`() = onScreen {
        show { Label(full.asStateFlow().collectAsState().value) }
        batch {
            first.set("Augusta Ada")
            last.set("King")
        }
        settle()
        batch {
            first.set("Augusta")
            last.set("Ada King")
        }
        settle()
        assertEquals(listOf("Ada Byron", "Augusta Ada King"), shown)
    }

    @Test
    fun `frames show nothing of another thread's batch until it ends`() = onScreen {
        show { Label(full.asStateFlow().collectAsState().value) }
        val halfway = Semaphore(0)
        val finish = Semaphore(0)
        val writer =
            thread(isDaemon = true) {
                batch {
                    first.set("Augusta")
                    halfway.release()
                    finish.acquire()
                    last.set("King")
                }
            }
        halfway.acquire()
        settle()
        finish.release()
        writer.join()
        settle()
        assertEquals(listOf("Ada Byron", "Augusta King"), shown)
    }

    @Test
    fun `recomposition keeps the collector`() = onScreen {
        var pass by mutableStateOf(0)
        var starts = 0
        for (property in listOf(first, full)) {
            show {
                val flow = property.asStateFlow()
                // collectAsState keys its collector by the flow, as this effect does.
                LaunchedEffect(flow) { starts++ }
                Label("${flow.collectAsState().value} $pass")
            }
            repeat(3) {
                pass++
                settle()
            }
        }
        assertEquals(8, shown.size)
        assertEquals(2, starts)
    }

    @Test
    fun `a composable that leaves, leaves no connection`() = onScreen {
        var visible by mutableStateOf(true)
        var runs = 0
        val initial = computed { first.get().take(1).also { runs++ } }
        show {
            if (visible) Label(last.asStateFlow().collectAsState().value + initial.asStateFlow().collectAsState().value)
        }
        assertEquals(listOf(1, 1), connectionsTo(last, initial))
        visible = false
        settle()
        assertEquals(listOf(0, 0, 0), connectionsTo(first, last, initial))
        first.set("Grace")
        assertEquals("An unobserved computed ran", 1, runs)
    }

    @Test
    fun `a property whose owner has closed still reaches the screen`() = onScreen {
        val owner = EventLoop.start("model").use { SignalObject(it) }
        val status = MutableProperty(owner, "open")
        show { Label(status.asStateFlow().collectAsState().value) }
        owner.close()
        status.set("closed")
        settle()
        assertEquals(listOf("open", "closed"), shown)
    }

    @Test
    fun `an effect collects a signal until it leaves`() = onScreen {
        val saved = MutableSignal<String>()
        show { LaunchedEffect(saved) { saved.asFlow().collect { shown += it } } }
        listOf("a", "a", "b").forEach(saved::emit)
        settle()
        show {}
        assertEquals(listOf("a", "a", "b"), shown)
        assertEquals(0, saved.connectionCount())
    }

    @Test
    fun `a text field sees its new text within the same event`() = onScreen {
        val query = MutableProperty("")
        val length = computed { query.get().length }
        val withinEvent = mutableListOf<String>()
        show {
            val text by query.asStateFlow().collectAsState(Dispatchers.Main.immediate)
            val count by length.asStateFlow().collectAsState(Dispatchers.Main.immediate)
            val focus = remember { FocusRequester() }
            val onValueChange = { typed: String ->
                query.set(typed)
                withinEvent += "$text $count"
            }
            BasicTextField(text, onValueChange, Modifier.focusRequester(focus))
            LaunchedEffect(focus) { focus.requestFocus() }
        }
        for (character in "cat") {
            type(character)
            settle()
        }
        assertEquals(listOf("c 1", "ca 2", "cat 3"), withinEvent)
    }
}
