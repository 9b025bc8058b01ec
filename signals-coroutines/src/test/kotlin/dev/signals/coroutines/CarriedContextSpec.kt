package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.Diagnostics
import dev.signals.MutableQuery
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.loop.EventLoop
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.opentelemetry.context.Context
import io.opentelemetry.context.ContextKey
import io.opentelemetry.context.ContextStorage
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.Executor
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.CoroutineContext
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.slf4j.MDC

private val REQUEST = ContextKey.named<String>("request")

private fun carried() = "${MDC.get("request")}/${Context.current().get(REQUEST)}"

/** Not inline, since strict mode refuses a scope that is opened in the very frame of a coroutine. */
private fun asRequest(id: String, body: () -> Unit) =
    MDC.putCloseable("request", id).use { Context.root().with(REQUEST, id).makeCurrent().use { body() } }

private inline fun carryingBoth(body: () -> Unit) {
    Diagnostics.carryContext<Map<String, String>?>(MDC::getCopyOfContextMap) { MDC.setContextMap(it.orEmpty()) }
        .use {
            Diagnostics.carryScopedContext(Context::current, Context::makeCurrent).use { body() }
        }
}

/** SLF4J's MDC and OpenTelemetry's context reach suspending slots. Strict mode fails a scope that is closed wrongly. */
class CarriedContextSpec :
    FunSpec({
        System.setProperty("io.opentelemetry.context.enableStrictContext", "true")

        // Closing the strict storage throws if any scope is still open.
        afterSpec { (ContextStorage.get() as AutoCloseable).close() }

        val dispatchers =
            mapOf<String, (HomeThread) -> CoroutineContext>(
                "an executor" to { it.asCoroutineDispatcher() },
                "an event loop" to ::EventLoopDispatcher,
                "no dispatcher in particular" to { Dispatchers.Unconfined },
            )
        for ((name, make) in dispatchers) {
            for (mode in listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))) {
                real("$mode on $name: each call and its handler have their emitter's context, and no thread keeps it") {
                    HomeThread().use { home ->
                        carryingBoth {
                            val signal = MutableSignal<String>()
                            val seen = CopyOnWriteArrayList<String>()
                            val handled = Channel<String>(Channel.UNLIMITED)
                            val handler = CoroutineExceptionHandler { _, failure ->
                                handled.trySend("${failure.message} ${carried()}")
                            }
                            val scope = child(make(home) + handler)
                            signal.connect(scope, mode = mode) {
                                seen += carried()
                                delay(1)
                                seen += carried()
                                seen += withContext(Dispatchers.IO) { carried() }
                                seen += carried()
                                throw Boom(it)
                            }
                            for (id in listOf("a", "b")) {
                                asRequest(id) { signal.emit(id) }
                                handled.receive() shouldBe "$id $id/$id"
                                carried() shouldBe "null/null"
                                home.call(::carried) shouldBe "null/null"
                            }
                            seen shouldBe List(4) { "a/a" } + List(4) { "b/b" }
                            scope.coroutineContext.job.cancelAndJoin()
                            handled.tryReceive().getOrNull() shouldBe null
                        }
                    }
                }
            }
        }

        real("a suspended call leaves its thread clean, and has the context again while it is cancelled") {
            carryingBoth {
                val signal = MutableSignal<Int>()
                val started = CompletableDeferred<Unit>()
                val seen = mutableListOf<String>()
                val scope = child()
                signal.connect(scope) {
                    try {
                        started.complete(Unit)
                        awaitCancellation()
                    } finally {
                        seen += carried()
                    }
                }
                asRequest("a") { signal.emit(1) }
                started.await()
                seen += carried()
                scope.coroutineContext.job.cancelAndJoin()
                seen shouldBe listOf("null/null", "a/a")
            }
        }

        real("a scope is closed once, innermost first and on its own thread, though flowOn suspends with one open") {
            val open = ThreadLocal.withInitial { ArrayDeque<Any>() }
            val unclosed = AtomicInteger()
            val strays = AtomicInteger()
            val threads = CopyOnWriteArrayList<Thread>()
            val hopping = Executor { Thread(it).also(threads::add).start() }.asCoroutineDispatcher()
            val carrier =
                Diagnostics.carryScopedContext({ "request" }) {
                    val scope = Any().also(open.get()::addLast)
                    unclosed.incrementAndGet()
                    AutoCloseable {
                        if (open.get().removeLastOrNull() === scope) unclosed.decrementAndGet()
                        else strays.incrementAndGet()
                    }
                }
            carrier.use {
                val saved = MutableSignal<Int>()
                val scope = child(hopping)
                saved.connect(scope, BLOCKING_QUEUED) {
                    flowOf(it).flowOn(CoroutineName("rows")).collect { yield() }
                    withContext(CoroutineName("more")) { yield() }
                    open.get().isEmpty() shouldBe false
                }
                saved.emitSuspending(1)
                scope.coroutineContext.job.cancelAndJoin()
                threads.forEach(Thread::join)
            }
            strays.get() to unclosed.get() shouldBe (0 to 0)
        }

        real("the context goes with each call that Kotlin defers") {
            EventLoop.start("worker").use { loop ->
                carryingBoth {
                    val worker = SignalObject(loop)
                    val seen = Channel<String>(Channel.UNLIMITED)
                    fun note(way: String) {
                        seen.trySend("$way ${carried()}")
                    }
                    val signal = MutableSignal0()
                    signal.connect(worker.scope, BLOCKING_QUEUED) { delay(1) }
                    signal.connect { note("a direct slot after a wait") }
                    signal.connect(worker) { note("a queued slot after a wait") }
                    signal.connect(worker.scope, connectOptions(debounce = 1.milliseconds)) { note("a debounced slot") }
                    val query = MutableQuery<Int, Unit>()
                    repeat(2) { query.connect(worker.scope) { note("a responder") } }
                    val calls =
                        listOf<suspend () -> Unit>(
                            { signal.emitSuspending() },
                            { query.askAllSuspending(1) },
                            { worker.invokeSuspending { note("invokeSuspending") } },
                            { worker.withLoop { delay(1).also { note("withLoop") } } },
                        )
                    // Each caller has the context only until it first suspends.
                    asRequest("a") { calls.forEach { launch(start = UNDISPATCHED) { it() } } }
                    List(7) { seen.receive() }.filterNot { it.endsWith(" a/a") }.shouldBeEmpty()
                    worker.withLoop { carried() } shouldBe "null/null"
                    worker.close()
                }
            }
        }

        virtual("a coroutine that a call leaves running does not hold up the next call") {
            carryingBoth {
                val signal = MutableSignal<Int>()
                val seen = mutableListOf<Int>()
                signal.connect(backgroundScope, BLOCKING_QUEUED) {
                    CoroutineScope(currentCoroutineContext()).launch { awaitCancellation() }
                    seen += it
                }
                repeat(2) { signal.emitSuspending(it) }
                seen shouldBe listOf(0, 1)
            }
        }

        virtual("a carrier that fails is reported, and the call still runs") {
            val failures = Failures()
            Diagnostics.carryScopedContext<Int>({ 1 }) { throw Boom() }
                .use {
                    val signal = MutableSignal<Int>()
                    val seen = mutableListOf<Int>()
                    withScope(failures.handler) { scope ->
                        signal.connect(scope, BLOCKING_QUEUED) { seen += it }
                        signal.emitSuspending(1)
                    }
                    seen shouldBe listOf(1)
                    failures.removeAt(0).shouldBeInstanceOf<Boom>()
                    failures.shouldBeEmpty()
                }
        }
    })
