package looper

import dev.signals.coroutines.*
import kotlinx.coroutines.*
import org.junit.After
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Test

/** The view model of docs/android.md, in a scope like `viewModelScope`. A job stands for a screen that is started. */
class ViewModelTest : LooperFixture() {
    private val scope = CoroutineScope(SupervisorJob() + Dispatchers.Main.immediate)
    private val owner = scope.signalObject()
    private val query = owner.property("")
    private val length = owner.computed { query.value.length }
    private val failed by owner.signal<String>()
    private val messages = failed.bufferIn(scope)

    @After fun clear() = scope.cancel()

    private fun startScreen(body: suspend () -> Unit) = CoroutineScope(Dispatchers.Main.immediate).launch { body() }

    @Test
    fun `a started screen sees new state within the same event`() {
        val screen = startScreen { length.asStateFlow().collect { log += it } }
        query.value = "cat"
        assertLog(0, 3)
        screen.cancel()
    }

    @Test
    fun `a stopped screen holds no connection, and restarts with the latest state`() {
        startScreen { length.asStateFlow().collect { log += it } }.cancel()
        assertEquals(0, length.changed().connectionCount())
        listOf("c", "ca").forEach(query::set)
        startScreen { length.asStateFlow().collect { log += it } }.cancel()
        assertLog(0, 2)
    }

    @Test
    fun `an event from another thread is shown once, though the screen stops as it arrives`() {
        val first = startScreen { messages.collect { log += "first $it" } }
        inBackground { owner.mutable(failed).emit("offline") }.result()
        first.cancel()
        idleMain()
        val second = startScreen { messages.collect { log += "second $it" } }
        idleMain()
        second.cancel()
        startScreen { messages.collect { log += "third $it" } }.also { idleMain() }.cancel()
        assertLog("second offline")
    }

    @Test
    fun `a latest slot starts after the emit that cancels the call before`() {
        query.changed().connect(scope, mode = SlotMode.Latest) {
            log += "search $it"
            awaitCancellation()
        }
        for (text in listOf("c", "ca")) {
            query.value = text
            log += "typed"
            idleMain()
        }
        assertLog("typed", "search c", "typed", "search ca")
    }

    @Test
    fun `clearing the view model with a message unseen throws nothing`() {
        val main = Thread.currentThread()
        val handler = main.uncaughtExceptionHandler
        main.setUncaughtExceptionHandler { _, failure -> log += failure }
        owner.mutable(failed).emit("offline")
        scope.cancel()
        idleMain()
        main.uncaughtExceptionHandler = handler
        assertLog()
    }

    @Test
    fun `clearing the view model ends its connections`() {
        query.observe(owner) { log += it }
        idleMain()
        scope.cancel()
        query.value = "late"
        idleMain()
        assertTrue(owner.isClosed)
        assertEquals(0, failed.connectionCount())
        assertLog("")
    }
}
