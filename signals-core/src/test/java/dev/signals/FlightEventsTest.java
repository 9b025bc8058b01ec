package dev.signals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.testing.ManualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlightEventsTest {
    private static final String SLOW_SLOT = "dev.signals.SlowSlot";
    private static final String LONG_WAIT = "dev.signals.LongWait";

    @TempDir
    Path folder;

    @Test
    void aSlotAndItsWaitingEmitterAreRecordedWithTheirConnection() throws IOException {
        List<RecordedEvent> events = record(Duration.ZERO);
        assertThat(events)
                .filteredOn(event -> event.getEventType().getName().equals(SLOW_SLOT)
                        && event.getString("connection").contains("'recorded'"))
                .singleElement()
                .satisfies(event -> {
                    assertThat(event.getString("connection")).contains("BLOCKING_QUEUED", "SignalObject 'disk'");
                    assertThat(event.getThread().getJavaName()).isEqualTo("worker");
                });
        assertThat(events)
                .filteredOn(event -> event.getEventType().getName().equals(LONG_WAIT)
                        && event.getString("waitedFor").contains("'recorded'"))
                .singleElement()
                .satisfies(event -> assertThat(event.getStackTrace().getFrames())
                        .anyMatch(frame -> frame.getMethod().getName().equals("record")));
    }

    @Test
    void slotsObserversAndEffectsOnALaneAreRecordedWithItsName() throws IOException {
        Path file = folder.resolve("lane.jfr");
        ManualLoop host = new ManualLoop();
        SignalObject disk = new SignalObject(Loop.serial("recorded lane", host));
        MutableSignal0 signal = new MutableSignal0(null, "saved");
        MutableProperty<Integer> size = new MutableProperty<>(0);
        signal.connect(disk, () -> {});
        size.observe(disk, value -> {});
        Property.effect(disk, size::get);
        host.runUntilIdle();
        try (Recording recording = new Recording()) {
            recording.enable(SLOW_SLOT).withThreshold(Duration.ZERO);
            recording.start();
            signal.emit();
            size.set(1);
            host.runUntilIdle();
            recording.dump(file);
        }
        assertThat(RecordingFile.readAllEvents(file))
                .filteredOn(event ->
                        event.hasField("loop") && event.getString("loop").equals("recorded lane"))
                .hasSize(3)
                .allSatisfy(event -> assertThat(event.getString("connection")).contains("FlightEventsTest"));
    }

    @Test
    void whatIsQuickerThanTheThresholdIsNotRecorded() throws IOException {
        assertThat(record(Duration.ofHours(1))).isEmpty();
        assertThat(FlightRecorder.getFlightRecorder().getEventTypes())
                .filteredOn(type -> type.getName().startsWith("dev.signals."))
                .hasSizeGreaterThanOrEqualTo(2)
                .allSatisfy(type -> assertThat(type.getSettingDescriptors())
                        .anyMatch(setting -> setting.getDefaultValue().equals("20 ms")));
    }

    private List<RecordedEvent> record(Duration threshold) throws IOException {
        Path file = folder.resolve("signals.jfr");
        try (Recording recording = new Recording()) {
            recording.enable(SLOW_SLOT).withThreshold(threshold);
            recording.enable(LONG_WAIT).withThreshold(threshold);
            recording.start();
            try (EventLoop worker = EventLoop.start("worker")) {
                SignalObject disk = new SignalObject(worker);
                disk.setObjectName("disk");
                MutableSignal0 signal = new MutableSignal0(null, "recorded");
                Thread emitter = Thread.currentThread();
                signal.connect(disk, ConnectionType.BLOCKING_QUEUED, () -> awaitParked(emitter));
                signal.emit();
            }
            recording.dump(file);
        }
        return RecordingFile.readAllEvents(file).stream()
                .filter(event -> event.getEventType().getName().startsWith("dev.signals."))
                .toList();
    }

    /** A slot that ended sooner would leave its emitter nothing to wait for. */
    private static void awaitParked(Thread emitter) {
        while (emitter.getState() != Thread.State.WAITING && emitter.getState() != Thread.State.TIMED_WAITING) {
            Thread.onSpinWait();
        }
    }
}
