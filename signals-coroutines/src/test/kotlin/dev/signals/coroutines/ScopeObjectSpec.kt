package dev.signals.coroutines

import dev.signals.ConnectionType
import dev.signals.MutableSignal
import dev.signals.Property
import dev.signals.SignalObject
import dev.signals.loop.DeliveryException
import dev.signals.loop.EventLoop
import dev.signals.loop.Loop
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import java.lang.ref.WeakReference
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield

private class Editor(scope: CoroutineScope) {
    private val owner = scope.signalObject()
    val saved by owner.signal<String>()
    val cleared by owner.signal0()
    val moved by owner.signal2<Int, Int>()
    val replaced by owner.signal3<Int, Int, String>()
    val mayClose by owner.query<String, Boolean>()
    val edits: Property<Int> = owner.property(0)

    fun emitEach(): List<Boolean> {
        owner.mutable(saved).emit("notes.txt")
        owner.mutable(cleared).emit()
        owner.mutable(moved).emit(1, 2)
        owner.mutable(replaced).emit(3, 4, "x")
        owner.mutable(edits).set(5)
        return owner.mutable(mayClose).askAll("notes.txt")
    }
}

private class PublicButton : SignalOwner() {
    val clicked by signal<Int>()
}

class ScopeObjectSpec :
    FunSpec({
        virtual("a scope's object runs its queued slots on the scope's dispatcher") {
            val owner = signalObject()
            val signal = MutableSignal<Int>()
            val seen = mutableListOf<Int>()
            signal.connect(owner, ConnectionType.QUEUED) { seen += it }
            signal.emit(1)
            seen shouldBe emptyList()
            runCurrent()
            seen shouldBe listOf(1)
            owner.loop() shouldBe dispatcher.asLoop()
        }

        virtual("it closes when the scope completes, and does not keep it from completing") {
            val owner = coroutineScope { signalObject().also { it.isClosed shouldBe false } }
            owner.isClosed shouldBe true
        }

        virtual("it stays open while a completing scope waits for its children") {
            lateinit var owner: SignalObject
            val job = launch {
                owner = signalObject()
                launch { delay(1.seconds) }
            }
            runCurrent()
            owner.isClosed shouldBe false
            job.join()
            owner.isClosed shouldBe true
        }

        virtual("it closes within the cancel, before the scope's children have ended") {
            val scope = child()
            val owner = scope.signalObject()
            val slow = scope.launch { withContext(NonCancellable) { delay(1.seconds) } }
            runCurrent()
            scope.cancel()
            owner.isClosed shouldBe true
            slow.isCompleted shouldBe false
        }

        virtual("the object of an ended scope is closed, and closing an object leaves its scope active") {
            child().apply { cancel() }.signalObject().isClosed shouldBe true
            coroutineScope { this }.signalObject().isClosed shouldBe true
            signalObject().apply { close() }.close()
            isActive shouldBe true
        }

        real("a scope lets go of an object that was closed first") {
            val closed = WeakReference(signalObject().apply { close() })
            while (closed.get() != null) {
                System.gc()
                yield()
            }
        }

        virtual("a failure while it closes goes to the scope's handler") {
            val failures = Failures()
            val scope = child(failures.handler)
            scope.signalObject().destroyed().connect { throw Boom() }
            scope.cancel()
            failures.single().shouldBeInstanceOf<Boom>()
        }

        real("a scope with no dispatcher uses Default, and an unconfined one is refused") {
            val scope = CoroutineScope(EmptyCoroutineContext)
            scope.signalObject().withLoop { Thread.currentThread().name } shouldContain "DefaultDispatcher"
            scope.cancel()
            shouldThrow<IllegalArgumentException> { CoroutineScope(Dispatchers.Unconfined).signalObject() }
                .message shouldContain "cannot be a loop"
        }

        virtual("any class declares signals of each arity, which end with its scope") {
            val scope = child()
            val editor = Editor(scope)
            val log = mutableListOf<String>()
            editor.saved.connect { log += it }
            editor.cleared.connect { log += "cleared" }
            editor.moved.connect { a, b -> log += "$a$b" }
            editor.replaced.connect { a, b, c -> log += "$a$b$c" }
            editor.edits.changed().connect { log += "$it edits" }
            editor.mayClose.connect { true }
            editor.emitEach() shouldBe listOf(true)
            scope.cancel()
            editor.emitEach() shouldBe emptyList()
            log shouldBe listOf("notes.txt", "cleared", "12", "34x", "5 edits")
            editor.saved.toString() shouldContain "saved"
        }

        virtual("only the holder of a private owner can emit") {
            val editor = Editor(this)
            val stranger = SignalObject()
            shouldThrow<IllegalArgumentException> { stranger.mutable(editor.saved) }.message shouldContain
                "does not own"
            shouldThrow<IllegalArgumentException> { stranger.mutable(editor.edits) }.message shouldContain
                "does not own"
            shouldThrow<IllegalArgumentException> { stranger.mutable(computed { 1 }) }.message shouldContain "derived"
            val button = PublicButton()
            shouldThrow<IllegalArgumentException> { button.mutable(button.clicked) }.message shouldContain
                "Extend SignalOwner"
            shouldThrow<IllegalArgumentException> { button.signal0() }
        }

        real("an object's dispatcher follows it to another loop") {
            EventLoop.start("first").use { first ->
                EventLoop.start("second").use { second ->
                    val worker = SignalObject(first)
                    withContext(worker.dispatcher) {
                        first.isCurrent shouldBe true
                        worker.moveTo(second)
                        yield()
                        second.isCurrent shouldBe true
                    }
                }
            }
        }

        virtual("withLoop suspends on the loop, nests, and returns or throws") {
            val worker = signalObject()
            worker.withLoop {
                delay(1.seconds)
                worker.withLoop { checkNotNull(worker.loop()).isCurrent }
            } shouldBe true
            currentTime shouldBe 1000
            shouldThrow<Boom> { worker.withLoop { throw Boom() } }
            shouldThrow<TimeoutCancellationException> {
                worker.withLoop { withTimeout(1.seconds) { awaitCancellation() } }
            }
        }

        virtual("withLoop is cancelled by its caller, and fails when the object closes") {
            val worker = signalObject()
            val cancelled = launch { worker.withLoop { awaitCancellation() } }
            val failed = async { shouldThrow<DeliveryException> { worker.withLoop { awaitCancellation() } } }
            runCurrent()
            cancelled.cancelAndJoin()
            worker.close()
            failed.await().message shouldContain "was closed"
            shouldThrow<DeliveryException> { worker.withLoop { throw Boom("must not run") } }
        }

        virtual("withLoop keeps the result of a block that returned, although the object closed") {
            val worker = signalObject()
            worker.withLoop {
                worker.close()
                7
            } shouldBe 7
        }

        real("withLoop fails on a closed loop, and with no loop") {
            val loop = EventLoop.start("worker")
            val worker = SignalObject(loop)
            loop.closeSuspending()
            shouldThrow<DeliveryException> { worker.withLoop { throw Boom("must not run") } }
            shouldThrow<DeliveryException> { SignalObject().withLoop {} }.message shouldContain "has no loop"
        }

        real("a coroutine in an object's scope that throws fails runTest, unless the loop has a handler") {
            fun throwInScope(prepare: (Loop) -> Unit) = runTest {
                val loop = StandardTestDispatcher(testScheduler).asLoop().also(prepare)
                SignalObject(loop).scope.launch { throw Boom() }.join()
            }
            withContext(Dispatchers.IO) {
                shouldThrow<Boom> { throwInScope {} }
                val failures = Failures()
                throwInScope(failures::watch)
                failures.single().shouldBeInstanceOf<Boom>()
            }
        }
    })
