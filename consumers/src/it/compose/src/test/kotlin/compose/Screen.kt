package compose

import androidx.compose.runtime.Composable
import androidx.compose.ui.ExperimentalComposeUiApi
import androidx.compose.ui.ImageComposeScene
import androidx.compose.ui.input.key.KeyEvent
import java.awt.Component
import java.awt.event.KeyEvent.KEY_TYPED
import java.awt.event.KeyEvent.VK_UNDEFINED
import java.util.concurrent.TimeUnit.MILLISECONDS
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield

private const val EVENTS_PER_FRAME = 10

/** A Compose scene that renders to an image, so it needs no display. Frames happen only when a test asks. */
@OptIn(ExperimentalComposeUiApi::class)
class Screen(private val scene: ImageComposeScene) {
    private var frames = 0L

    suspend fun show(content: @Composable () -> Unit) {
        scene.setContent(content)
        settle()
    }

    /** Renders several frames, and lets the main thread run what is queued between them. */
    suspend fun settle() =
        repeat(4) {
            repeat(EVENTS_PER_FRAME) { yield() }
            scene.render(MILLISECONDS.toNanos(16 * ++frames)).close()
        }

    fun type(character: Char) {
        val event = java.awt.event.KeyEvent(object : Component() {}, KEY_TYPED, 0, 0, VK_UNDEFINED, character)
        check(scene.sendKeyEvent(KeyEvent(event))) { "Nothing took the key" }
    }
}

/** Runs [test] on the main thread, which here is Swing's. As on Android, the composition's coroutines are queued. */
@OptIn(ExperimentalComposeUiApi::class)
fun onScreen(test: suspend Screen.() -> Unit) =
    runBlocking(Dispatchers.Main) {
        val scene = ImageComposeScene(width = 200, height = 50, coroutineContext = Dispatchers.Main)
        try {
            Screen(scene).test()
        } finally {
            scene.close()
        }
    }
