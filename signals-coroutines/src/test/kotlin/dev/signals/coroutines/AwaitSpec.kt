package dev.signals.coroutines

import dev.signals.Args2
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import dev.signals.MutableSignal2
import dev.signals.SenderClosedException
import dev.signals.SignalObject
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlin.time.Duration.Companion.seconds
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.cancel
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeoutOrNull

class AwaitSpec :
    FunSpec({
        virtual("await returns the next value, null too, and disconnects") {
            val signal = MutableSignal<String?>()
            val next = async(start = UNDISPATCHED) { signal.await() }
            signal.emit(null)
            signal.emit("later")
            signal.connectionCount() shouldBe 0
            next.await() shouldBe null
        }

        virtual("a predicate sees every value, and the value outlives a close") {
            val sender = SignalObject()
            val signal = MutableSignal2<String, Int>(sender)
            val next = async(start = UNDISPATCHED) { signal.await { (_, size) -> size > 1 } }
            for (size in 1..3) signal.emit("file", size)
            sender.close()
            next.await() shouldBe Args2("file", 2)
        }

        virtual("a reply during the trigger is not missed") {
            val reply = MutableSignal<Int>()
            reply.awaitAfter { reply.emit(1) } shouldBe 1
            reply.awaitAfter({ it == 3 }) { repeat(5, reply::emit) } shouldBe 3
            reply.connectionCount() shouldBe 0
        }

        virtual("a sender that closes first, or is closed, is a distinct failure") {
            val sender = SignalObject()
            val signal = MutableSignal0(sender, "done")
            launch { sender.close() }
            shouldThrow<SenderClosedException> { signal.await() }.message shouldContain "'done'"
            shouldThrow<SenderClosedException> { signal.awaitAfter { throw Boom() } }
        }

        virtual("an object's end can be awaited") {
            val sender = SignalObject()
            sender.destroyed().awaitAfter { sender.close() } shouldBe sender
        }

        virtual("a value that a lazy source emits as it starts is not missed, and the source stops") {
            val signal = MutableSignal<Int>()
            var stops = 0
            signal.whileConnected({ signal.emit(7) }, { stops++ })
            signal.await() shouldBe 7
            signal.awaitAfter {} shouldBe 7
            stops shouldBe 2
        }

        real("of racing emits and a close, an await gets one outcome and leaves no connection") {
            repeat(500) {
                val sender = SignalObject()
                val signal = MutableSignal<Int>(sender)
                val next = async(Dispatchers.Default, UNDISPATCHED) { runCatching { signal.await() } }
                launch(Dispatchers.Default) { signal.emit(1) }
                if (it % 2 == 0) sender.close() else signal.emit(1)
                next.await().onSuccess { it shouldBe 1 }.onFailure { it.shouldBeInstanceOf<SenderClosedException>() }
                signal.connectionCount() shouldBe 0
            }
        }

        virtual("no ending leaves a connection") {
            val signal = MutableSignal<Int>()
            launch(start = UNDISPATCHED) { signal.await() }.cancel(null)
            signal.connectionCount() shouldBe 0
            withTimeoutOrNull(1.seconds) { signal.await() } shouldBe null
            shouldThrow<Boom> { signal.awaitAfter { throw Boom() } }
            shouldThrow<Boom> { signal.awaitAfter({ throw Boom() }) { signal.emit(1) } }
            signal.connectionCount() shouldBe 0
        }
    })
