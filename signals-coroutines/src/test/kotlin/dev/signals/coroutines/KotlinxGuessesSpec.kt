package dev.signals.coroutines

import dev.signals.coroutines.internal.KotlinxGuesses
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import java.util.concurrent.Executor
import java.util.concurrent.ScheduledThreadPoolExecutor
import java.util.concurrent.TimeUnit
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.supervisorScope
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestDispatcher
import kotlinx.coroutines.test.UnconfinedTestDispatcher
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout

/** Each guess holds on the version of kotlinx.coroutines under test, and says no where it does not apply. */
class KotlinxGuessesSpec :
    FunSpec({
        plain("the version under test is the one that the build asked for") {
            val jar = Job::class.java.protectionDomain.codeSource.location.path
            jar shouldContain "-${System.getProperty("coroutines.version", "1.11.0")}.jar"
        }

        real("the dispatcher of runBlocking is recognised, and found from its own thread only") {
            val own = dispatcher
            KotlinxGuesses.isBlockingDispatcher(own) shouldBe true
            KotlinxGuesses.isBlockingDispatcher(Dispatchers.Default) shouldBe false
            KotlinxGuesses.blockingDispatcherOfThisThread() shouldBeSameInstanceAs own
            withContext(Dispatchers.IO) { KotlinxGuesses.blockingDispatcherOfThisThread() === own } shouldBe false
        }

        virtual("a test dispatcher and its time are found behind a view, and behind nothing else") {
            val view = dispatcher.limited(2, "outer").limited(1, "inner")
            delay(70)
            KotlinxGuesses.testDispatcherBehind(view) shouldBeSameInstanceAs dispatcher
            KotlinxGuesses.isVirtual(view) shouldBe true
            KotlinxGuesses.virtualTimeOf(view) shouldBe 70
            for (other in listOf(Dispatchers.IO.limited(1), Dispatchers.Main, Hostile())) {
                KotlinxGuesses.isVirtual(other) shouldBe false
                KotlinxGuesses.virtualTimeOf(other) shouldBe null
            }
        }

        plain("what replaces Main is found while it does") {
            KotlinxGuesses.isMainStandIn(Dispatchers.Main) shouldBe true
            KotlinxGuesses.isMainStandIn(Dispatchers.Main.immediate) shouldBe false
            for (replacement in listOf(StandardTestDispatcher(), Dispatchers.IO)) {
                withMain(replacement) { KotlinxGuesses.mainReplacement() shouldBeSameInstanceAs replacement }
                KotlinxGuesses.mainReplacement() shouldBe null
            }
        }

        plain("an unconfined test dispatcher has a twin that queues on its scheduler") {
            val unconfined = UnconfinedTestDispatcher()
            val twin = KotlinxGuesses.queueingTwinOf(unconfined) as TestDispatcher
            twin.scheduler shouldBeSameInstanceAs unconfined.scheduler
            twin.isDispatchNeeded(twin) shouldBe true
            KotlinxGuesses.queueingTwinOf(Dispatchers.Unconfined) shouldBe null
        }

        plain("a thread is seen to be inside runTest or a scheduler") {
            fun isInside() = KotlinxGuesses.isRunningTest(Thread.currentThread())
            val seen = mutableListOf(isInside())
            runTest { seen += listOf(isInside(), withContext(Dispatchers.IO) { isInside() }) }
            runTest(UnconfinedTestDispatcher()) { seen += isInside() }
            StandardTestDispatcher().apply { dispatch(this) { seen += isInside() } }.scheduler.runCurrent()
            seen shouldBe listOf(false, true, false, true, true)
        }

        real("a scoping function knows its caller, and a launched coroutine has none") {
            listOf(
                coroutineScope { KotlinxGuesses.callerOf(coroutineContext.job) },
                supervisorScope { KotlinxGuesses.callerOf(coroutineContext.job) },
                withTimeout(50_000) { KotlinxGuesses.callerOf(coroutineContext.job) },
                withContext(Dispatchers.IO) { KotlinxGuesses.callerOf(coroutineContext.job) },
                withContext(NonCancellable) { KotlinxGuesses.callerOf(coroutineContext.job) },
            ) shouldBe List(5) { coroutineContext.job }
            async { KotlinxGuesses.callerOf(coroutineContext.job) }.await() shouldBe null
        }

        real("a dispatcher's task shows the context of its coroutine") {
            val tasks = mutableListOf<Runnable>()
            val job = launch(Executor { tasks += it }.asCoroutineDispatcher()) {}
            KotlinxGuesses.contextOf(tasks.single())[Job] shouldBe job
            KotlinxGuesses.contextOf {} shouldBe EmptyCoroutineContext
            tasks.single().run()

            val scheduled = CompletableDeferred<Runnable>()
            val timer =
                object : ScheduledThreadPoolExecutor(1) {
                    override fun schedule(task: Runnable, delay: Long, unit: TimeUnit) =
                        super.schedule(task, delay, unit).also { if (delay > 0) scheduled.complete(task) }
                }
            timer.asCoroutineDispatcher().use {
                val sleeping = launch(it) { delay(50_000) }
                KotlinxGuesses.contextOf(scheduled.await())[Job] shouldBe sleeping
                sleeping.cancelAndJoin()
            }
        }
    })

/** Refers to itself, and cannot be described. */
private class Hostile : CoroutineDispatcher() {
    @Suppress("unused") val self: CoroutineDispatcher = this

    override fun dispatch(context: CoroutineContext, block: Runnable) = throw Boom()

    @Suppress("ExceptionRaisedInUnexpectedLocation") override fun toString(): String = throw Boom()
}
