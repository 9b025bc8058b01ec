package dev.signals.interop.fuzz;

import dev.signals.LoopThread;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** A running loop, and the ways in which a program may stop or disturb it. */
final class FuzzLoop {
    enum Kind {
        STARTED,
        USERS_THREAD,
        LOOP_THREAD,
        POOL_LANE,
        FORK_JOIN_LANE,
        UNRELIABLE_LANE,
        INLINE_LANE,
        LANE_ON_LOOP,
        TOOLKIT,
        USER_MADE
    }

    final Kind kind;
    final Loop loop;
    private final Ledger ledger;
    private final String name;
    private final Map<String, Runnable> stops = new LinkedHashMap<>();
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    private volatile Runnable resume = () -> {};
    private Runnable close = () -> {};

    FuzzLoop(Ledger ledger, Kind kind, int number) {
        this.ledger = ledger;
        this.kind = kind;
        name = kind + " " + number;
        loop = switch (kind) {
            case STARTED -> stoppable(EventLoop.startOn(name, this::newThread));
            case USERS_THREAD -> onUsersThread();
            case LOOP_THREAD -> restartable();
            case POOL_LANE -> Loop.serial(stoppable(Executors.newFixedThreadPool(2, this::newThread)));
            case FORK_JOIN_LANE -> Loop.serial(stoppable(new ForkJoinPool(2)));
            case UNRELIABLE_LANE -> Loop.serial(unreliable());
            case INLINE_LANE -> Loop.serial(rejecting(Runnable::run));
            case LANE_ON_LOOP -> Loop.serial(stoppable(EventLoop.startOn(name, this::newThread)));
            case TOOLKIT -> Loop.of(name, stoppable(singleThread()), threads.element());
            case USER_MADE -> userMade();
        };
        loop.setErrorHandler(ledger::reported);
    }

    private Thread newThread(Runnable body) {
        Thread thread = new Thread(body, name);
        threads.add(thread);
        return thread;
    }

    private EventLoop stoppable(EventLoop events) {
        events.setErrorHandler(ledger::reported);
        close = events::close;
        stops.put("quit", events::quit);
        stops.put("close", events::close);
        stops.put("closeWithin", () -> events.closeWithin(Duration.ofNanos(100_000)));
        stops.put("closeNow", () -> {
            ledger.callsDiscarded = true;
            events.closeNow();
        });
        return events;
    }

    private ExecutorService stoppable(ExecutorService pool) {
        close = pool::shutdown;
        stops.put("shutdown", pool::shutdown);
        stops.put("shutdownNow", pool::shutdownNow);
        return pool;
    }

    private Loop onUsersThread() {
        CompletableFuture<EventLoop> made = new CompletableFuture<>();
        newThread(() -> {
                    EventLoop own = EventLoop.forCurrentThread();
                    made.complete(own);
                    own.exec();
                })
                .start();
        EventLoop events = stoppable(made.join());
        // The thread then ends with its loop open. Calls that nobody waits for stay until the loop is next used.
        stops.put("quit", () -> {
            resume = events::close;
            events.quit();
        });
        return events;
    }

    private Loop restartable() {
        LoopThread thread = new LoopThread(name, this::newThread, LoopClock.system());
        thread.start();
        stoppable(thread.eventLoop());
        resume = () -> {
            try {
                thread.start();
            } catch (DeadlockException waitsForItself) {
                throw waitsForItself;
            } catch (IllegalStateException closed) {
                ledger.check(thread.eventLoop().isClosed(), () -> name + " did not start: " + closed);
            }
        };
        close = thread::close;
        stops.put("quit", thread::quit);
        stops.put("restart", () -> {
            thread.quit();
            resume.run();
        });
        return thread.eventLoop();
    }

    private Executor rejecting(Executor executor) {
        AtomicInteger toReject = new AtomicInteger();
        stops.put("reject", () -> toReject.set(2));
        return task -> {
            if (takeOne(toReject)) {
                throw new RejectedExecutionException("rejected on purpose");
            }
            executor.execute(task);
        };
    }

    private Executor unreliable() {
        ExecutorService pool = Executors.newFixedThreadPool(2, this::newThread);
        AtomicInteger toDiscard = new AtomicInteger();
        close = pool::shutdown;
        stops.put("discard", () -> toDiscard.set(1));
        return rejecting(task -> {
            if (!takeOne(toDiscard)) {
                pool.execute(task);
            }
        });
    }

    private static boolean takeOne(AtomicInteger count) {
        return count.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
    }

    private ExecutorService singleThread() {
        ExecutorService executor = Executors.newSingleThreadExecutor(this::newThread);
        executor.execute(() -> {});
        return executor;
    }

    /** It is never stopped with {@code shutdownNow()}, since the library could not tell that from a busy loop. */
    private Loop userMade() {
        ExecutorService executor = stoppable(singleThread());
        stops.remove("shutdownNow");
        return new Loop() {
            @Override
            public void execute(Runnable task) {
                executor.execute(task);
            }

            @Override
            public boolean isCurrent() {
                return Thread.currentThread() == threads.element();
            }
        };
    }

    /** Stops or disturbs the loop in one of its ways, which may wait. */
    void stop(SplittableRandom random) {
        String way = List.copyOf(stops.keySet()).get(random.nextInt(stops.size()));
        ledger.loopStopped = true;
        ledger.steps.add(ledger.now() + ": " + way + " " + name);
        stops.get(way).run();
    }

    /** Lets the calls that wait on a stopped thread run or be reported. */
    void resume() {
        resume.run();
    }

    void close() {
        ledger.loopStopped = true;
        close.run();
        ledger.expect(
                "the threads of " + name + " ended", () -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Override
    public String toString() {
        return name;
    }
}
