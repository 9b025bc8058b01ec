package dev.signals.coroutines

import dev.signals.CallRecord
import dev.signals.ConnectionType.BLOCKING_QUEUED
import dev.signals.Diagnostics
import dev.signals.MutableSignal
import dev.signals.MutableSignal0
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import java.nio.file.Files
import jdk.jfr.Recording
import jdk.jfr.consumer.RecordingFile
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.delay

class SlotDiagnosticsSpec :
    FunSpec({
        for (mode in listOf(SlotMode.Sequential, SlotMode.Latest, SlotMode.concurrent(2))) {
            real("each call of a $mode slot is on record, with its time and its failure") {
                val records = Channel<CallRecord>(Channel.UNLIMITED)
                val saved = MutableSignal<Boolean>(null, "recorded")
                Diagnostics.onCall { if ("recorded" in it.signalName()) records.trySend(it) }
                    .use {
                        withScope(Dispatchers.Default + Failures().handler) { scope ->
                            saved.connect(scope, mode = mode) { fails -> if (fails) throw Boom() else delay(5) }
                            saved.emit(false)
                            val slow = records.receive()
                            slow.loopName() shouldContain "Dispatchers.Default"
                            (slow.runTime().toMillis() >= 5) shouldBe true
                            slow.failure() shouldBe null
                            saved.emit(true)
                            records.receive().failure().shouldBeInstanceOf<Boom>()
                        }
                    }
                records.tryReceive().getOrNull() shouldBe null
            }
        }

        real("a suspending slot that is slow is a flight recorder event, which spans its suspensions") {
            val saved = MutableSignal0(null, "recorded")
            val file = Files.createTempFile("slots", ".jfr")
            Recording().use { recording ->
                recording.enable("dev.signals.SlowSlot")
                recording.start()
                withScope(Dispatchers.IO) { scope ->
                    saved.connect(scope, BLOCKING_QUEUED) { delay(30) }
                    saved.emitSuspending()
                }
                recording.dump(file)
            }
            val events = RecordingFile.readAllEvents(file).also { Files.delete(file) }
            val event = events.single {
                it.eventType.name == "dev.signals.SlowSlot" && "recorded" in it.getString("connection")
            }
            event.getString("loop") shouldContain "Dispatchers.IO"
            (event.duration.toMillis() >= 30) shouldBe true
        }
    })
