package dev.signals.coroutines

import dev.signals.SignalObject
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import io.kotest.core.spec.style.FunSpec
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.concurrent.TimeUnit
import kotlin.concurrent.thread
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.cancel
import kotlinx.coroutines.job
import kotlinx.coroutines.test.TestScope
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withTimeout

class Boom(message: String = "boom") : RuntimeException(message)

/** A test in virtual time. */
fun FunSpec.virtual(name: String, body: suspend TestScope.() -> Unit) =
    test(name) { onOwnThread { runTest(timeout = 50.seconds, testBody = body) } }

/** A test in `runBlocking`. */
fun FunSpec.real(name: String, body: suspend CoroutineScope.() -> Unit) =
    test(name) { onOwnThread { runBlocking { withTimeout(50.seconds, body) } } }

/** A test that runs no coroutine of its own accord. */
fun FunSpec.plain(name: String, body: () -> Unit) = test(name) { onOwnThread(body) }

/** Lets the test's timeout work even if the body blocks for good. */
private suspend fun onOwnThread(body: () -> Unit) {
    val outcome = CompletableDeferred<Result<Unit>>()
    thread(isDaemon = true, name = "test") { outcome.complete(runCatching(body)) }
    outcome.await().getOrThrow()
}

val CoroutineScope.dispatcher
    get() = coroutineContext[ContinuationInterceptor] as CoroutineDispatcher

fun CoroutineScope.child(context: CoroutineContext = EmptyCoroutineContext) =
    CoroutineScope(coroutineContext + Job(coroutineContext.job) + context)

/** Runs [body] with a child scope that is cancelled afterwards. */
inline fun CoroutineScope.withScope(context: CoroutineContext = EmptyCoroutineContext, body: (CoroutineScope) -> Unit) {
    val scope = child(context)
    try {
        body(scope)
    } finally {
        scope.cancel()
    }
}

class Failures : CopyOnWriteArrayList<Throwable>() {
    val handler = CoroutineExceptionHandler { _, failure -> add(failure) }

    fun watch(loop: Loop) = loop.setErrorHandler { failure, _ -> add(failure) }
}

fun CountDownLatch.pass() = check(await(50, TimeUnit.SECONDS)) { "The latch never opened" }

/** Keeps the loop busy until the result is counted down. */
fun EventLoop.stall() = CountDownLatch(1).also { execute { it.pass() } }

/** Waits for the calls posted so far. */
suspend fun Loop.drain() = SignalObject(this).invokeSuspending {}
