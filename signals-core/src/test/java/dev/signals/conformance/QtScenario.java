package dev.signals.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.LoopThread;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal2;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.testing.ManualLoop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The stage for a scenario whose trace was recorded on Qt 6.4.2. A test plays its steps on a thread called "main", whose
 * loop is not running, and ends in {@link #sameAsQt} or {@link #differs}. In Qt's traces {@code warn:} is a warning and
 * {@code HANG} a program that never ended; in ours {@code threw:} is an exception.
 */
abstract class QtScenario {
    static final ConnectOptions UNIQUE = ConnectOptions.of(ConnectionType.AUTO).unique();
    static final ConnectOptions ONCE = ConnectOptions.of(ConnectionType.AUTO).singleShot();

    /** The time of every worker. */
    final ManualLoop time = new ManualLoop("time");

    EventLoop main;

    private final List<String> trace = new CopyOnWriteArrayList<>();
    private final List<Throwable> strayFailures = new CopyOnWriteArrayList<>();
    private final List<Worker> workers = new ArrayList<>();
    private String scenario;
    private boolean compared;

    /** Set-up methods run on other threads than the test, and the main loop needs the test's. */
    @RegisterExtension
    final InvocationInterceptor stage = new InvocationInterceptor() {
        @Override
        public void interceptTestMethod(
                Invocation<Void> test, ReflectiveInvocationContext<Method> call, ExtensionContext context)
                throws Throwable {
            scenario = call.getExecutable().getName();
            String threadName = thread();
            Thread.currentThread().setName("main");
            main = watched(EventLoop.forCurrentThread());
            try {
                test.proceed();
            } finally {
                workers.forEach(Worker::discard);
                main.closeNow();
                Thread.currentThread().setName(threadName);
            }
            assertThat(compared).as("the test compared its trace").isTrue();
        }
    };

    void sameAsQt(String qt) {
        compare(qt);
        assertThat(isListed())
                .as("docs/verification.md lists it as a difference")
                .isFalse();
    }

    void differs(String qt, String ours) {
        compare(ours);
        assertThat(ours).isNotEqualTo(qt);
        assertThat(isListed())
                .as("docs/verification.md lists it as a difference")
                .isTrue();
    }

    private void compare(String expected) {
        assertThat(strayFailures).isEmpty();
        assertThat(String.join(" ", trace)).isEqualTo(expected);
        compared = true;
    }

    private boolean isListed() {
        try {
            return Files.readString(Path.of(System.getProperty("signals.root"), "docs", "verification.md"))
                    .contains("`" + scenario + "`");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private EventLoop watched(EventLoop loop) {
        loop.setErrorHandler((error, source) -> strayFailures.add(error));
        return loop;
    }

    void log(String word) {
        trace.add(word);
    }

    void log(String key, Object value) {
        log(key + "=" + (value instanceof SignalObject object ? object.objectName() : value));
    }

    void logHere(String word) {
        log(word + "@" + thread());
    }

    void logLoop(SignalObject object) {
        Loop loop = object.loop();
        String name = loop == null ? null : loop.toString().replaceAll("loop '(.*)'", "$1");
        log(object.objectName(), name);
    }

    /** Runs a step, and logs the class of what it throws. */
    void attempt(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            log("threw:" + e.getClass().getSimpleName());
        }
    }

    void watch(SignalObject... objects) {
        for (SignalObject object : objects) {
            object.destroyed().connect(gone -> logHere("destroyed:" + gone.objectName()));
        }
    }

    void drain() {
        while (main.pendingCount() > 0) {
            main.processEvents();
        }
    }

    /** Waits for another thread to queue a call for main, and does not run it. */
    void awaitCallToMain() {
        while (main.pendingCount() == 0) {
            assertThat(Thread.currentThread().isInterrupted()).isFalse();
            Thread.yield();
        }
    }

    Worker startWorker() {
        Worker worker = new Worker("W");
        worker.thread.start();
        worker.sync();
        return worker;
    }

    private static String thread() {
        return Thread.currentThread().getName();
    }

    /** A thread that a test can hold up, so that the order across threads is certain. */
    final class Worker {
        final LoopThread thread;
        final EventLoop loop;
        private CompletableFuture<Void> gate = new CompletableFuture<>();

        Worker(String name) {
            thread = new LoopThread(name, time.clock());
            loop = watched(thread.eventLoop());
            workers.add(this);
        }

        /** Waits outside the library, whose blocking calls are under test. */
        void run(Runnable task) {
            CompletableFuture.runAsync(task, loop).join();
        }

        void sync() {
            run(() -> {});
        }

        void hold() {
            CompletableFuture<Void> inside = new CompletableFuture<>();
            CompletableFuture<Void> exit = new CompletableFuture<>();
            gate = exit;
            loop.execute(() -> {
                inside.complete(null);
                exit.join();
            });
            inside.join();
        }

        void letGo() {
            gate.complete(null);
        }

        void release() {
            letGo();
            sync();
        }

        void stop() {
            thread.quit();
            thread.join();
        }

        private void discard() {
            loop.closeNow();
            letGo();
            thread.close();
        }
    }

    /** A sender and receiver whose slots log their calls. */
    final class Node extends SignalObject {
        final MutableSignal<Integer> sig = new MutableSignal<>(this, "sig");
        final MutableSignal<Integer> sig2 = new MutableSignal<>(this, "sig2");
        final MutableSignal2<Integer, String> pair = new MutableSignal2<>(this);
        final MutableQuery<Integer, Integer> ask = new MutableQuery<>(this);

        /** Runs at the end of {@link #slot}. */
        IntConsumer hook = value -> {};

        Node(String name) {
            setObjectName(name);
        }

        Node(String name, SignalObject parent) {
            super(parent);
            setObjectName(name);
        }

        Node(String name, Worker worker) {
            this(name);
            moveTo(worker.loop);
        }

        void logSenders() {
            hook = value -> log("sender", sender());
        }

        void slot(int value) {
            logCall("(" + value + ")");
            hook.accept(value);
        }

        void other(int value) {
            logCall(".other(" + value + ")");
        }

        void none() {
            logCall(".none()");
        }

        void both(int value, String text) {
            logCall(".both(" + value + "," + text + ")");
        }

        int x10(int value) {
            logCall(".x10(" + value + ")");
            return value * 10;
        }

        int x100(int value) {
            logCall(".x100(" + value + ")");
            return value * 100;
        }

        private void logCall(String call) {
            logHere(objectName() + call);
        }
    }
}
