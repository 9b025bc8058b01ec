package dev.signals.coroutines

import dev.signals.ConnectionType
import dev.signals.Overflow
import dev.signals.Signal
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlin.time.Duration.Companion.seconds

private class Player : SignalOwner() {
    val stopped by signal0()
    val title: Signal<String?> by signal()
    val moved by signal2<Int, Int>()
    val mixed by signal3<Int, Int, Int>()
    val mayQuit by query<String, Boolean>()
    var volume by property(0)
    val doubled
        get() = volume * 2

    suspend fun play(): List<Boolean> {
        stopped.emit()
        title.emit(null)
        moved.emit(1, 2)
        mixed.emit(1, 2, 3)
        title.mutable.emitSuspending("song")
        return mayQuit.mutable.askAllSuspending("now")
    }

    fun stop(other: Player) = other.stopped.emit()
}

class MannersSpec :
    FunSpec({
        virtual("signals declared in one line are named, owned, and emitted by their owner") {
            val player = Player()
            val log = mutableListOf<Any?>()
            player.stopped.connect { log += "stopped" }
            player.title.connect { log += it?.length }
            player.moved.connect { x, y -> log += x + y }
            player.mixed.connect { a, b, c -> log += a + b + c }
            player.mayQuit.connect { it.isNotEmpty() }
            player.play() shouldBe listOf(true)
            log shouldBe listOf("stopped", null, 3, 6, 4)
            player.title.toString() shouldBe "signal 'title' of Player"
            player.close()
            player.title.connectionCount() shouldBe 0
        }

        virtual("another object's signal cannot be emitted") {
            shouldThrow<IllegalArgumentException> { Player().stop(Player()) }.message shouldContain
                "only a signal's owner"
        }

        virtual("a delegated property announces its changes") {
            val player = Player()
            val seen = mutableListOf<Int>()
            player::volume.asProperty().changed().connect { seen += it }
            player.volume = 3
            player.volume = 3
            player.volume++
            seen shouldBe listOf(3, 4)
            shouldThrow<IllegalArgumentException> { player::doubled.asProperty() }.message shouldContain "by property"
        }

        virtual("named options mean what the core's do, and contradictions are refused") {
            connectOptions(
                    ConnectionType.QUEUED,
                    unique = true,
                    singleShot = true,
                    weak = true,
                    capacity = 2,
                    overflow = Overflow.FAIL,
                    timeout = 1.seconds,
                )
                .toString() shouldBe "QUEUED unique singleShot weak bounded(2, FAIL) timeout(1000 ms)"
            connectOptions(capacity = 1).toString() shouldBe "AUTO bounded(1, WAIT)"
            shouldThrow<IllegalArgumentException> { connectOptions(conflated = true, debounce = 1.seconds) }
                .message shouldContain "[conflated, debounce]"
            shouldThrow<IllegalArgumentException> { connectOptions(overflow = Overflow.FAIL) }.message shouldContain
                "needs a capacity"
        }
    })
