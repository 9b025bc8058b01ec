package sample.desktop;

import static sample.ChecksKt.expect;
import static sample.ChecksKt.expectText;

import dev.signals.ConnectionType;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.interop.JavaBeans;
import dev.signals.interop.SwingLoop;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.EventLoop;
import java.awt.EventQueue;
import java.beans.PropertyChangeSupport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import sample.Checks;

/** The features that use {@code java.desktop}, {@code java.management} and {@code jdk.jfr}. */
final class FullJdk {
    private FullJdk() {}

    static void addTo(Checks checks) {
        checks.verify("Swing and JavaBeans", () -> {
            expect(new SignalObject(SwingLoop.get()).invokeAndWait(EventQueue::isDispatchThread), true);
            MutableProperty<Integer> size = new MutableProperty<>(1);
            PropertyChangeSupport support = new PropertyChangeSupport(size);
            List<Object> seen = new ArrayList<>();
            JavaBeans.publish(size, support, "size");
            JavaBeans.changes(support::addPropertyChangeListener, support::removePropertyChangeListener)
                    .connect(event -> seen.add(event.getNewValue()));
            size.set(2);
            expect(seen, List.of(2));
        });

        checks.verify("a deadlock through a lock is reported", () -> expectText(waitWhileHoldingALock(), "locker"));

        checks.verify("flight recorder events keep their names and fields", () -> {
            List<String> slots = new ArrayList<>();
            for (RecordedEvent event : recordABlockingCall()) {
                slots.add(event.getString("connection"));
            }
            expectText(slots.toString(), "recorded");
        });
    }

    private static String waitWhileHoldingALock() {
        List<String> guarded = new ArrayList<>();
        try (EventLoop loop = EventLoop.start("locker")) {
            synchronized (guarded) {
                return new SignalObject(loop).invokeAndWait(Duration.ofSeconds(20), () -> {
                    synchronized (guarded) {
                        return guarded.toString();
                    }
                });
            }
        } catch (DeadlockException reported) {
            return reported.getMessage();
        }
    }

    private static List<RecordedEvent> recordABlockingCall() {
        try (Recording recording = new Recording()) {
            recording.enable("dev.signals.SlowSlot").withoutThreshold();
            recording.disable("dev.signals.LongWait");
            recording.start();
            try (EventLoop loop = EventLoop.start("worker")) {
                MutableSignal0 signal = new MutableSignal0(new SignalObject(), "recorded");
                signal.connect(new SignalObject(loop), ConnectionType.BLOCKING_QUEUED, () -> {});
                signal.emit();
            }
            Path file = Files.createTempFile("sample", ".jfr");
            try {
                recording.dump(file);
                return RecordingFile.readAllEvents(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
