package sample

import java.lang.ref.WeakReference
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.ExecutionException
import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit
import java.util.function.BooleanSupplier
import kotlin.concurrent.thread
import kotlin.system.exitProcess

/** Runs named checks and reports every failure. A test library would bring keep rules and reflection of its own. */
class Checks {
    private val uncaught = ConcurrentLinkedQueue<Throwable>()
    private var count = 0
    private var failed = 0

    init {
        Thread.setDefaultUncaughtExceptionHandler { _, failure -> uncaught += failure }
    }

    fun verify(name: String, body: Runnable) {
        count++
        val failure = runCatching { onNewThread(body::run) }.exceptionOrNull() ?: uncaught.poll() ?: return
        failed++
        println("FAILED: $name")
        failure.printStackTrace(System.out)
    }

    fun exit(): Nothing {
        uncaught.forEach { failure -> verify("no thread fails late") { throw failure } }
        println("${count - failed} of $count checks passed")
        exitProcess(if (failed == 0) 0 else 1)
    }
}

/** Limits the time of [body], and leaves nothing that it made on the caller's stack, however it is inlined. */
fun <T> onNewThread(body: () -> T): T {
    val task = FutureTask(body)
    thread(isDaemon = true, block = task::run)
    try {
        return task.get(30, TimeUnit.SECONDS)
    } catch (wrapped: ExecutionException) {
        throw wrapped.cause ?: wrapped
    }
}

fun expect(actual: Any?, expected: Any?) {
    if (actual != expected) throw AssertionError("Expected <$expected>, but got <$actual>")
}

fun expectText(actual: String?, part: String) {
    if (part !in actual.orEmpty()) throw AssertionError("Expected <$part> in <$actual>")
}

inline fun <reified T : Throwable> expectFailure(body: () -> Unit): T {
    val failure = runCatching(body).exceptionOrNull()
    return failure as? T ?: throw AssertionError("Expected ${T::class.java.name}, but got $failure", failure)
}

/** Runs the collector until [done], which may also do what makes the library notice a collected object. */
fun collectUntil(done: BooleanSupplier) {
    repeat(200) {
        System.gc()
        if (done.asBoolean) return
        Thread.sleep(10)
    }
    throw AssertionError("The object was not collected")
}

/** Returns after a collection that has cleared weak references. */
fun collectGarbage() {
    val canary = WeakReference(Any())
    collectUntil { canary.get() == null }
}
