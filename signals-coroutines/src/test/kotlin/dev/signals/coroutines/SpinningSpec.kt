package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.ConnectionType.QUEUED
import dev.signals.MutableSignal
import dev.signals.coroutines.internal.InboxReader
import dev.signals.coroutines.internal.engine
import dev.signals.spi.Inbox
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield

class SpinningSpec :
    FunSpec({
        real("of many collectors on one thread, only the last to run may spin") {
            val signal = MutableSignal<Int>()
            val spinners = mutableListOf<Int>()
            withScope { scope ->
                repeat(5) { number ->
                    scope.launch(start = UNDISPATCHED) {
                        val reader = InboxReader(coroutineContext)
                        val inbox = engine.subscribe(signal, ConnectOptions.of(QUEUED), "collector", reader)
                        val noting =
                            object : Inbox<Int> by inbox {
                                override fun spin() = false.also { spinners += number }
                            }
                        reader.forEach(noting) {}
                    }
                }
                repeat(3) {
                    signal.emit(it)
                    yield()
                }
                spinners shouldBe listOf(4, 4, 4)
            }
        }
    })
