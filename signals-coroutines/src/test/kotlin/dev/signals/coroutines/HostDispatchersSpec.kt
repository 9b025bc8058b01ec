package dev.signals.coroutines

import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.coroutines.internal.DispatcherTraits
import dev.signals.coroutines.internal.loopFor
import dev.signals.loop.DeliveryException
import dev.signals.loop.Loop
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.lang.ref.WeakReference
import java.time.Duration
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executor
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.startCoroutine
import kotlin.time.Duration.Companion.milliseconds
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

/** Connects every kind of listener from the calling coroutine, and returns how many there are. */
private fun CoroutineScope.listenInEveryWay(signal: MutableSignal<String>, heard: () -> Unit): Int {
    val listeners =
        listOf<suspend () -> Unit>(
            { signal.asFlow().collect { heard() } },
            { signal.subscribe().collect { heard() } },
            { signal.await().also { heard() } },
            { signal.await { true }.also { heard() } },
            { signal.awaitAfter {}.also { heard() } },
        )
    listeners.forEach { launch(start = UNDISPATCHED) { it() } }
    val modes = listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))
    modes.forEach { mode -> signal.connect(this, mode = mode) { heard() } }
    return listeners.size + modes.size
}

/** The dispatchers of servers and toolkits, which need no dispatch on their own thread. */
class HostDispatchersSpec :
    FunSpec({
        val hosts =
            mapOf<String, (HomeThread) -> CoroutineContext>(
                "an event loop" to ::EventLoopDispatcher,
                "a dispatcher that reads the context" to { ContextDispatcher + ContextDispatcher.Home(it) },
                "a handler" to { HandlerLikeDispatcher(it).immediate },
                "a dispatcher that never queues at home" to ::NeverQueuesAtHome,
            )
        for ((name, make) in hosts) {
            for (connectsAtHome in listOf(true, false)) {
                real("on $name every listener runs on its thread; connected there: $connectsAtHome") {
                    HomeThread().use { home ->
                        val signal = MutableSignal<String>()
                        val atHome = Channel<Boolean>(Channel.UNLIMITED)
                        val scope = child(make(home))
                        val connect = { scope.listenInEveryWay(signal) { atHome.trySend(home.isCurrent) } }
                        val count = if (connectsAtHome) home.call(connect) else connect()
                        repeat(3) { home.call {} }
                        signal.emit("x")
                        List(count) { atHome.receive() } shouldBe List(count) { true }
                        scope.coroutineContext[Job]!!.apply { cancel(null) }.join()
                    }
                }
            }

            real("$name is a loop whichever thread asks, and never runs a queued call inline") {
                for (asksAtHome in listOf(true, false)) {
                    HomeThread().use { home ->
                        val context = make(home)
                        val loop = if (asksAtHome) home.call { loopFor(context) } else loopFor(context)
                        val signal = MutableSignal0()
                        val log = mutableListOf<String>()
                        signal.connect(SignalObject(loop), QUEUED) { log += "slot at home: ${home.isCurrent}" }
                        home.call {
                            signal.emit()
                            log += "emitted"
                        }
                        loop.drain()
                        log shouldBe listOf("emitted", "slot at home: true")
                    }
                }
            }

            real("nothing spins on $name") {
                HomeThread().use { home -> withContext(make(home)) { maySpin() shouldBe false } }
            }
        }

        real("on an event loop no listener runs inside the emit") {
            HomeThread().use { home ->
                val signal = MutableSignal<String>()
                var emitting = false
                val inside = Channel<Boolean>(Channel.UNLIMITED)
                val scope = child(EventLoopDispatcher(home))
                val count = home.call { scope.listenInEveryWay(signal) { inside.trySend(emitting) } }
                home.call {
                    emitting = true
                    signal.emit("x")
                    emitting = false
                }
                List(count) { inside.receive() } shouldBe List(count) { false }
                scope.coroutineContext[Job]!!.apply { cancel(null) }.join()
            }
        }

        real("a dispatcher that throws fails the emit, and its collector is disconnected") {
            val signal = MutableSignal0()
            HomeThread().use { home ->
                CoroutineScope(EventLoopDispatcher(home)).launch(start = UNDISPATCHED) { signal.asFlow().collect {} }
            }
            shouldThrow<Exception> { signal.emit() }
            signal.connectionCount() shouldBe 0
        }

        real("a dispatcher that needs a context says so when it is asked for a loop without one") {
            shouldThrow<IllegalArgumentException> { ContextDispatcher.asLoop() }.message shouldContain "signalObject()"
        }

        real("a wrapper of the unconfined dispatcher runs listeners in place, and is no loop") {
            val wrapper =
                object : CoroutineDispatcher() {
                    override fun isDispatchNeeded(context: CoroutineContext) = false

                    override fun dispatch(context: CoroutineContext, block: Runnable) =
                        Dispatchers.Unconfined.dispatch(context, block)
                }
            val signal = MutableSignal<String>()
            var heard = 0
            withScope(wrapper) { scope ->
                val count = scope.listenInEveryWay(signal) { heard++ }
                signal.emit("x")
                heard shouldBe count
            }
            shouldThrow<IllegalArgumentException> { wrapper.asLoop() }
        }

        real("an unconfined collector keeps its thread-local elements, and ends within its cancellation") {
            val local = ThreadLocal<String?>()
            for (value in listOf(null, "set")) {
                val signal = MutableSignal<String>()
                val seen = mutableListOf<String?>()
                val job = Job()
                val context =
                    (Dispatchers.Unconfined + job).let { if (value == null) it else it + local.asContextElement(value) }
                // Not launch, which in debug mode adds an element of its own.
                suspend { signal.asFlow().collect { seen += local.get() } }
                    .startCoroutine(Continuation(context) { seen += "cancelled: ${it.isFailure}" })
                repeat(2) { signal.emit("x") }
                job.cancel(null)
                seen shouldBe listOf(value, value, "cancelled: true")
                signal.connectionCount() shouldBe 0
            }
        }

        real("a coroutine spins only on the threads of a plain pool") {
            val signal = MutableSignal0()
            val collector = async(Dispatchers.Default, UNDISPATCHED) { signal.asFlow().first { maySpin() } }
            while (!collector.isCompleted) signal.emit().also { yield() }
            async(Dispatchers.Default, UNDISPATCHED) { maySpin() }.await() shouldBe false
            withContext(Dispatchers.Main) { maySpin() } shouldBe false
            withContext(Dispatchers.Main.asLoop().asDispatcher()) { maySpin() } shouldBe false
            withContext(Dispatchers.Default) { withContext(Dispatchers.Unconfined) { maySpin() } } shouldBe false
            HomeThread().use { home ->
                val ofServer = Executor(home::execute).asCoroutineDispatcher()
                withContext(ofServer) {
                    DispatcherTraits.of(ofServer).noteResumed()
                    maySpin() shouldBe false
                }
            }
        }

        real("a background handler has a loop of its own, which is current on its thread and is not kept") {
            fun useOnce() =
                HomeThread().use { home ->
                    val handler = HandlerLikeDispatcher(home)
                    val loop = handler.asLoop()
                    loop.toString() shouldBe "loop 'background'"
                    home.call { Loop.current() } shouldBeSameInstanceAs loop
                    System.gc()
                    handler.immediate.asLoop() shouldBeSameInstanceAs loop
                    WeakReference(loop)
                }
            val loop = useOnce()
            (1..5).any { System.gc().let { loop.refersTo(null) } } shouldBe true
        }

        real("a handler that has quit refuses calls, and reports the tick of a timer") {
            val home = HomeThread()
            val loop = HandlerLikeDispatcher(home).asLoop()
            val reported = CompletableDeferred<Throwable>()
            loop.setErrorHandler { failure, _ -> reported.complete(failure) }
            val timer = SignalTimer(loop)
            loop.drain()
            home.close()
            shouldThrow<DeliveryException> { timer.invokeAndWait {} }
            shouldThrow<DeliveryException> { timer.invokeSuspending {} }
            timer.startOnce(Duration.ofMillis(1))
            reported.await().shouldBeInstanceOf<DeliveryException>()
        }

        real("a timer repeats on Main, and a timeout fires though Main is stuck") {
            SignalTimer(Dispatchers.Main.asLoop()).use { timer ->
                var ticks = 0
                timer.timeout().awaitAfter({ ++ticks == 3 }) { timer.start(Duration.ofMillis(2)) }
            }
            val signal = MutableSignal0()
            val finish = CountDownLatch(1)
            withScope(Dispatchers.Main) { scope ->
                signal.connect(scope, connectOptions(BLOCKING_QUEUED, timeout = 20.milliseconds)) { finish.pass() }
                shouldThrow<DeliveryException> { signal.emitSuspending() }
                finish.countDown()
            }
        }
    })

private suspend fun maySpin() = DispatcherTraits.of(currentCoroutineContext()[ContinuationInterceptor]).maySpinHere()
