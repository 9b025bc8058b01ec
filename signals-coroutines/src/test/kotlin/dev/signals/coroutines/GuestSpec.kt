package dev.signals.coroutines

import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableProperty
import dev.signals.MutableSignal
import dev.signals.SignalObject
import dev.signals.SignalTimer
import dev.signals.loop.DeadlockException
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import io.kotest.matchers.types.shouldNotBeSameInstanceAs
import java.lang.ref.WeakReference
import java.util.concurrent.Callable
import java.util.concurrent.Executor
import java.util.concurrent.RejectedExecutionException
import java.util.concurrent.ScheduledExecutorService
import java.util.concurrent.TimeUnit
import kotlin.concurrent.thread
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.asExecutor
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.job
import kotlinx.coroutines.joinAll
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.advanceUntilIdle
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext

/** Resumes each coroutine on [executor], without being a dispatcher. */
private class PlainInterceptor(private val executor: Executor) :
    AbstractCoroutineContextElement(ContinuationInterceptor), ContinuationInterceptor {
    override fun <T> interceptContinuation(continuation: Continuation<T>) =
        Continuation<T>(continuation.context) { executor.execute { continuation.resumeWith(it) } }
}

/** As Ktor's dispatcher on Netty: without its element it asks for a dispatch, and then fails. */
private object LenientContextDispatcher : CoroutineDispatcher() {
    override fun isDispatchNeeded(context: CoroutineContext) =
        context[ContextDispatcher.Home]?.thread?.isCurrent != true

    override fun dispatch(context: CoroutineContext, block: Runnable) = ContextDispatcher.dispatch(context, block)
}

/** Objects, loops and executors that are made from a host's dispatcher run their work where the host would. */
class GuestSpec :
    FunSpec({
        real("each scope of a dispatcher that reads the context has its objects on its own thread") {
            val homes = List(2) { HomeThread() }
            for (home in homes) {
                withScope(LenientContextDispatcher + ContextDispatcher.Home(home)) { scope ->
                    for (owner in listOf(scope.signalObject(), home.call { scope.signalObject() })) {
                        owner.invokeSuspending { home.isCurrent } shouldBe true
                        owner.withLoop { home.isCurrent } shouldBe true
                    }
                }
            }
            homes.forEach(HomeThread::close)
            shouldThrow<IllegalArgumentException> { LenientContextDispatcher.asLoop() }.message shouldContain
                "signalObject()"
        }

        real(
            "a dispatcher that can do without the element that it reads is a loop, and one that reads none has one loop"
        ) {
            HomeThread().use { home ->
                val optional =
                    object : EventLoopDispatcher(home) {
                        override fun isDispatchNeeded(context: CoroutineContext) =
                            context[ContextDispatcher.Home] == null
                    }
                SignalObject(optional.asLoop()).invokeSuspending { home.isCurrent } shouldBe true
                val ordinary = EventLoopDispatcher(home)
                withScope(ordinary + ContextDispatcher.Home(home)) {
                    it.signalObject().loop() shouldBeSameInstanceAs ordinary.asLoop()
                }
            }
        }

        real("an object lives on an interceptor that is no dispatcher, unless that runs tasks in place") {
            HomeThread().use { home ->
                CoroutineScope(PlainInterceptor(home)).signalObject().invokeSuspending { home.isCurrent } shouldBe true
            }
            shouldThrow<IllegalArgumentException> { CoroutineScope(PlainInterceptor(Runnable::run)).signalObject() }
                .message shouldContain "runs tasks in place"
        }

        real("a dispatcher keeps its loop through a collection") {
            HomeThread().use { home ->
                val makers =
                    listOf({ home.asCoroutineDispatcher() }, { dispatcher }) +
                        listOf(StandardTestDispatcher(), Dispatchers.IO.limited(2), HandlerLikeDispatcher(home)).map {
                            { it }
                        }
                val held = makers.map { SignalObject(it().asLoop()) }
                val garbage = WeakReference(Any())
                while (!garbage.refersTo(null)) System.gc()
                repeat(3) {
                    System.gc()
                    makers.map { it().asLoop() } shouldBe held.map { it.loop() }
                }
            }
        }

        real("a view of a pool has one loop of its own, which runs one call at a time") {
            val view = Dispatchers.IO.limited(4)
            val loop = view.asLoop()
            loop shouldNotBeSameInstanceAs Dispatchers.IO.limited(4).asLoop()
            val owner = SignalObject(loop)
            var count = 0
            List(4) { launch(view) { repeat(500) { owner.invokeSuspending { count++ } } } }.joinAll()
            count shouldBe 2000
            val single = Dispatchers.IO.limited(1)
            withContext(single) { single.asLoop().isCurrent } shouldBe false
        }

        plain("a view of a replaced Main has its virtual time") {
            withMain(StandardTestDispatcher()) {
                runTest {
                    val timer = SignalTimer(Dispatchers.Main.limited(1, "view").asLoop())
                    timer.timeout().awaitAfter { timer.startOnce(90.seconds) }
                    currentTime shouldBe 90_000
                }
            }
        }

        virtual("the executor of a loop's dispatcher runs every kind of task on the loop, in its time") {
            val loop = dispatcher.asLoop()
            val service = loop.asDispatcher().asExecutor() as ScheduledExecutorService
            val log = mutableListOf<String>()
            fun noting(name: String) = Runnable { log += "$name at $currentTime".takeIf { loop.isCurrent }.toString() }
            val answer = service.submit(Callable { loop.isCurrent })
            service.submit(noting("submitted"))
            service.execute(noting("executed"))
            val later = service.schedule(Callable(noting("callable")::run), 25, TimeUnit.MILLISECONDS)
            val repeating =
                listOf(
                    service.scheduleAtFixedRate(noting("rate"), 10, 20, TimeUnit.MILLISECONDS),
                    service.scheduleWithFixedDelay(noting("delay"), 15, 20, TimeUnit.MILLISECONDS),
                )
            delay(20)
            later.getDelay(TimeUnit.MILLISECONDS) shouldBe 5
            delay(20)
            repeating.forEach { it.cancel(false) }
            advanceUntilIdle()
            answer.get() shouldBe true
            log shouldBe
                listOf(
                    "submitted at 0",
                    "executed at 0",
                    "rate at 10",
                    "delay at 15",
                    "callable at 25",
                    "rate at 30",
                    "delay at 35",
                )
        }

        virtual("the executor of a closed loop's dispatcher runs no task elsewhere, and its coroutines still end") {
            val task = Runnable { throw Boom("must not run") }
            for (clock in listOf(LoopClock.system(), dispatcher.asLoop().clock())) {
                val loop = EventLoop.start("worker", clock)
                val failures = Failures().apply { watch(loop) }
                loop.closeSuspending()
                val executor = loop.asDispatcher().asExecutor()
                if (executor is ScheduledExecutorService) {
                    shouldThrow<RejectedExecutionException> { executor.execute(task) }
                    executor.submit(task).isCancelled shouldBe true
                } else {
                    executor.execute(task)
                }
                failures.single().shouldBeInstanceOf<DeliveryException>()
                shouldThrow<CancellationException> { withContext(loop.asDispatcher()) { task.run() } }
            }
        }

        real("a call of a latest slot does not start inside the emit that cancels the one before") {
            for (make in listOf({ home: HomeThread -> HandlerLikeDispatcher(home).immediate }, ::EventLoopDispatcher)) {
                HomeThread().use { home ->
                    val typed = MutableSignal<String>()
                    val steps = mutableListOf<String>()
                    val scope = child(make(home))
                    home.call {
                        typed.connect(scope, mode = SlotMode.Latest) {
                            steps += "slot $it"
                            awaitCancellation()
                        }
                    }
                    for (text in listOf("a", "b", "c")) {
                        home.call {
                            typed.emit(text)
                            steps += "emitted $text"
                        }
                        home.call {}
                    }
                    steps shouldBe listOf("emitted a", "slot a", "emitted b", "slot b", "emitted c", "slot c")
                    scope.coroutineContext.job.cancelAndJoin()
                }
            }
        }

        plain("an object of an unconfined test's scope has direct auto calls, queued calls and virtual time") {
            runTest(UnconfinedTestDispatcher()) {
                val owner = signalObject()
                backgroundScope.signalObject().loop() shouldBeSameInstanceAs owner.loop()
                val typed = MutableSignal<String>()
                val log = mutableListOf<String>()
                typed.connect(owner, connectOptions(debounce = 60.seconds)) { log += "debounced at $currentTime" }
                typed.connect(owner, QUEUED) { log += "queued" }
                typed.connect(owner) { log += "auto" }
                MutableProperty("observed").observe(owner) { log += it }
                typed.emit("a")
                log shouldBe listOf("observed", "auto")
                advanceUntilIdle()
                log.drop(2) shouldBe listOf("queued", "debounced at 60000")
                owner.withLoop { delay(1.seconds) }
                currentTime shouldBe 61_000
                shouldThrow<DeadlockException> { owner.invokeAndWait {} }
                val test = Thread.currentThread()
                withContext(Dispatchers.IO) { owner.invokeAndWait(Thread::currentThread) } shouldBe test
            }
            Loop.current() shouldBe null
        }

        plain("a queued slot of such an object fails the test") {
            shouldThrow<Boom> {
                runTest(UnconfinedTestDispatcher()) {
                    signalObject().invokeLater { throw Boom() }
                    runCurrent()
                }
            }
        }
    })
