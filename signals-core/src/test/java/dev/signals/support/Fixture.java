package dev.signals.support;

import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.LoopThread;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.provider.Arguments;

/** Opens loops and threads for a test and ends them after it. A leaked thread or a stray failure fails the test. */
public abstract class Fixture {
    /** What reached any thread's uncaught-exception handler. */
    protected final Errors uncaught = new Errors();

    /** For a test's trace of what happened. */
    protected final List<String> log = Collections.synchronizedList(new ArrayList<>());

    /** For the values that a test's slots get. */
    protected final List<Integer> got = Collections.synchronizedList(new ArrayList<>());

    private final Queue<Stall> stalls = new ConcurrentLinkedQueue<>();
    private final Deque<Runnable> endings = new ConcurrentLinkedDeque<>();
    private final Queue<Errors> handlers = new ConcurrentLinkedQueue<>(List.of(uncaught));
    private final Map<Loop, Runnable> stops = new ConcurrentHashMap<>();
    private Set<Thread> threadsBefore;
    private Thread.UncaughtExceptionHandler handlerBefore;

    protected static Stream<Arguments> loopsAndArities() {
        return LoopKind.tested().flatMap(kind -> kind.arities().map(arity -> Arguments.of(kind, arity)));
    }

    @BeforeEach
    protected final void watch() {
        threadsBefore = liveThreads();
        handlerBefore = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> uncaught.handle(error, thread));
    }

    @AfterEach
    protected final void endAndCheck() throws InterruptedException {
        try {
            stalls.forEach(Stall::release);
            List<Throwable> failures = new ArrayList<>();
            for (Runnable ending : endings) {
                failures.add(catchThrowable(ending::run));
            }
            failures.stream().filter(Objects::nonNull).findFirst().ifPresent(failure -> {
                throw new AssertionError("A thread or loop of the test did not end well", failure);
            });
            for (Thread thread : liveThreads()) {
                if (!threadsBefore.contains(thread)) {
                    thread.join(TimeUnit.SECONDS.toMillis(Sync.PATIENCE_SECONDS));
                    assertThat(thread.isAlive()).as("%s leaked", thread).isFalse();
                }
            }
            handlers.forEach(Errors::assertAllTaken);
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(handlerBefore);
        }
    }

    /** Those that would keep a program from ending, but for JUnit's and the toolkits' own. */
    private static Set<Thread> liveThreads() {
        Thread[] threads = new Thread[Thread.activeCount() * 2 + 16];
        return Arrays.stream(threads, 0, Thread.enumerate(threads))
                .filter(thread ->
                        !thread.isDaemon() && !thread.getName().startsWith("junit-") && !RealToolkit.owns(thread))
                .collect(Collectors.toSet());
    }

    protected final Loop open(LoopKind kind) {
        return open(kind, "worker");
    }

    protected final Loop open(LoopKind kind, String name) {
        LoopKind.Running running = kind.open(name);
        stops.put(running.loop(), running.stop());
        endings.push(running.stop());
        return running.loop();
    }

    /** Ends a loop from {@link #open} before the test does, so that it refuses tasks. */
    protected final void stop(Loop loop) {
        stops.get(loop).run();
    }

    protected final EventLoop start(String name) {
        return (EventLoop) open(LoopKind.STARTED, name);
    }

    /** A thread that has not been started. */
    protected final LoopThread loopThread(String name) {
        LoopThread thread = new LoopThread(name);
        endings.push(thread::close);
        return thread;
    }

    protected final ExecutorService pool(int threads) {
        return own(Executors.newFixedThreadPool(threads));
    }

    /** Shuts the pool down after the test. */
    protected final <P extends ExecutorService> P own(P pool) {
        endings.push(() -> LoopKind.shutDown(pool));
        return pool;
    }

    protected final Background spawn(ThrowingCallable action) {
        return spawn("background", action);
    }

    protected final Background spawn(String name, ThrowingCallable action) {
        Background background = new Background(name, action);
        endings.push(background::joinIfForgotten);
        return background;
    }

    /** Runs the action on that many threads at once, each with its number, and waits for all. */
    protected final void race(int threads, IntConsumer action) {
        CyclicBarrier together = new CyclicBarrier(threads);
        range(threads).stream()
                .map(id -> spawn("racer " + id, () -> {
                    together.await();
                    action.accept(id);
                }))
                .toList()
                .forEach(Background::join);
    }

    protected final Stall stall() {
        Stall stall = new Stall();
        stalls.add(stall);
        return stall;
    }

    /** Keeps the loop busy, so that calls pile up behind the stall. */
    protected final Stall stall(Loop loop) {
        Stall stall = stall();
        spawn("staller", () -> loop.execute(stall::hold)); // An inline lane takes the posting thread.
        return stall.reached();
    }

    /** Lets a stalled loop go, and waits until it has run what piled up. */
    protected static void resume(Stall stall, Loop loop) {
        stall.release();
        drain(loop);
    }

    /** Gives the loop an error handler, whose every report the test must take. */
    protected final Errors errorsOf(Loop loop) {
        Errors errors = new Errors();
        handlers.add(errors);
        loop.setErrorHandler(errors);
        return errors;
    }

    protected static ConnectOptions as(ConnectionType type) {
        return ConnectOptions.of(type);
    }

    /** A slot that adds a word to the log. */
    protected final IntConsumer say(String word) {
        return value -> log.add(word);
    }

    /** A slot that throws. */
    protected static IntConsumer raise(Throwable failure) {
        return value -> {
            throw Sync.<RuntimeException>throwing(failure);
        };
    }
}
