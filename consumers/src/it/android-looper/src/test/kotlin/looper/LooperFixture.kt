package looper

import android.os.Handler
import android.os.HandlerThread
import android.os.Looper
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.concurrent.ExecutionException
import java.util.concurrent.Future
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit.MILLISECONDS
import java.util.concurrent.TimeUnit.SECONDS
import java.util.concurrent.TimeoutException
import kotlin.concurrent.thread
import org.junit.After
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.runner.RunWith
import org.robolectric.RobolectricTestRunner
import org.robolectric.Shadows.shadowOf
import org.robolectric.annotation.Config

private const val PATIENCE_SECONDS = 20L

/**
 * Runs tests on Android 8's own `Looper`, `Handler` and `MessageQueue`. Robolectric calls each test on the main thread,
 * whose looper runs only when it is told to. A `HandlerThread` runs freely. The clock of both is virtual.
 */
@RunWith(RobolectricTestRunner::class)
@Config(sdk = [26], manifest = Config.NONE)
abstract class LooperFixture {
    protected val log = CopyOnWriteArrayList<Any?>()
    protected val mainLooper: Looper
        get() = Looper.getMainLooper()

    private val threads = mutableListOf<HandlerThread>()

    @After fun quitThreads() = threads.forEach { it.quit() }

    protected fun handlerThread(): HandlerThread = HandlerThread("background").apply { start() }.also { threads += it }

    protected fun assertLog(vararg expected: Any?) = assertEquals(expected.toList(), log.toList())

    protected fun idleMain() = shadowOf(mainLooper).idle()

    /** Runs [body] on another thread, while the main looper runs as it would on a device. */
    protected fun offMain(body: () -> Unit) {
        val task = inBackground(body)
        val deadline = System.nanoTime() + SECONDS.toNanos(2 * PATIENCE_SECONDS)
        while (!task.isDone && System.nanoTime() < deadline) {
            idleMain()
            runCatching { task.get(1, MILLISECONDS) }
        }
        if (!task.isDone) throw TimeoutException("The test hangs")
        task.result()
    }
}

fun <T> inBackground(body: () -> T): Future<T> = FutureTask(body).also { thread(isDaemon = true, block = it::run) }

fun <T> Future<T>.result(): T =
    try {
        get(PATIENCE_SECONDS, SECONDS)
    } catch (wrapped: ExecutionException) {
        throw wrapped.cause ?: wrapped
    }

fun CountDownLatch.pass() = assertTrue("The latch was never opened", await(PATIENCE_SECONDS, SECONDS))

/** Runs [body] in a plain message, which the library knows nothing about. */
fun <T> Looper.call(body: () -> T): T = FutureTask(body).also { assertTrue(Handler(this).post(it)) }.result()

/** Keeps this looper busy during [body], so that calls pile up. */
fun Looper.whileBusy(body: () -> Unit) {
    val started = CountDownLatch(1)
    val release = CountDownLatch(1)
    Handler(this).post {
        started.countDown()
        release.pass()
    }
    started.pass()
    try {
        body()
    } finally {
        release.countDown()
    }
}

/** Returns once this looper has nothing left to run at the present time. */
fun Looper.settle() {
    val idle = CompletableFuture<Unit>()
    fun poll() {
        Handler(this).post { if (queue.isIdle) idle.complete(Unit) else poll() }
    }
    poll()
    idle.result()
}
