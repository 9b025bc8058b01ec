package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.internal.Spinner;
import dev.signals.loop.EventLoop;
import dev.signals.support.ChildJvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;

/** With one carrier, a virtual thread that kept it while waiting would starve the one it waits for. */
@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadTest {
    @Test
    void theyEmitWaitAndRunALoopOnOneCarrier(@TempDir Path folder) throws Exception {
        String printed = ChildJvm.run(
                OneCarrier.class,
                "-Drecording=" + folder.resolve("pinned.jfr"),
                "-Djdk.virtualThreadScheduler.parallelism=1",
                "-Djdk.virtualThreadScheduler.maxPoolSize=1");

        assertThat(printed).contains("blocking=2000 bounded=2000 pooled=2000 published=2000", "pinned=[]");
    }

    /** A spin is too short to starve anyone, so this counts the looks of the spinner that every wait goes through. */
    @Test
    void theyDoNotSpin() throws Exception {
        Callable<Integer> looks = () -> {
            AtomicInteger count = new AtomicInteger();
            new Spinner().spinUntil(() -> count.incrementAndGet() < 0, 1);
            return count.get();
        };
        ExecutorService virtual = virtualThreads();

        assertThat(looks.call()).isGreaterThan(1);
        assertThat(virtual.submit(looks).get()).isZero();
        virtual.shutdown();
    }

    private static ExecutorService virtualThreads() throws ReflectiveOperationException {
        return (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    }

    static final class OneCarrier {
        public static void main(String[] args) throws Exception {
            exercise(); // Loading and initialising classes pins by itself.
            Path file = Path.of(System.getProperty("recording"));
            try (Recording recording = new Recording()) {
                recording.enable("jdk.VirtualThreadPinned").withoutThreshold().withStackTrace();
                recording.start();
                System.out.println(exercise());
                recording.stop();
                recording.dump(file);
            }
            System.out.println("pinned="
                    + RecordingFile.readAllEvents(file).stream()
                            .filter(event -> event.getEventType().getName().equals("jdk.VirtualThreadPinned"))
                            .limit(3)
                            .toList());
        }

        private static String exercise() throws Exception {
            ExecutorService virtual = virtualThreads();
            CompletableFuture<EventLoop> started = new CompletableFuture<>();
            Future<Integer> running = virtual.submit(() -> {
                try (EventLoop own = EventLoop.forCurrentThread()) {
                    started.complete(own);
                    return own.exec();
                }
            });
            EventLoop loop = started.join();
            SignalObject receiver = new SignalObject(loop);
            MutableSignal<Integer> signal = new MutableSignal<>();
            List<Integer> blocking = new ArrayList<>();
            List<Integer> bounded = new ArrayList<>();
            List<Integer> pooled = new ArrayList<>();
            signal.connect(receiver, ConnectOptions.of(QUEUED).bounded(2, Overflow.WAIT), bounded::add);
            signal.connect(receiver, BLOCKING_QUEUED, blocking::add);
            Signals.connect(signal, virtual, BLOCKING_QUEUED, pooled::add);
            Probe published = new Probe()
                    .on(Signals.toPublisher(signal, virtual, ConnectOptions.of(BLOCKING_QUEUED)))
                    .request(Long.MAX_VALUE);

            List<Future<Integer>> emitters = new ArrayList<>();
            for (int i = 0; i < 100; i++) {
                emitters.add(virtual.submit(() -> {
                    Support.upTo(20).forEach(signal::emit);
                    return receiver.invokeAndWait(blocking::size);
                }));
            }
            for (Future<Integer> emitter : emitters) {
                emitter.get();
            }
            virtual.submit(loop::close).get();
            running.get();
            virtual.shutdown();
            return "blocking=" + blocking.size() + " bounded=" + bounded.size() + " pooled=" + pooled.size()
                    + " published=" + published.values.size();
        }
    }
}
