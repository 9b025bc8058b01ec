package dev.signals.support;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.until;

import dev.signals.LoopThread;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Every kind of loop. Each runs by itself once opened, and refuses tasks once stopped. */
public enum LoopKind {
    STARTED,
    CURRENT_THREAD,
    LOOP_THREAD,
    POOL_LANE,
    INLINE_LANE,
    LANE_ON_LOOP,
    TOOLKIT,
    USER_MADE,

    /** Spring's executor with a concurrency limit of one, whose {@code execute} blocks. */
    THROTTLED_LANE,
    FORK_JOIN_LANE,
    SWING,

    // The rest are slow, since they lose tasks that the loop must then replace, or need a display.
    DISCARDING_LANE,
    DROPPING_TOOLKIT,
    JAVAFX;

    private static final boolean ALL = Boolean.getBoolean("loops.all");

    /** The kinds to test: with {@code -Dloops.all=true}, as under {@code -Plong}, the slow ones too. */
    static Stream<LoopKind> tested() {
        return Stream.of(values()).filter(kind -> ALL || kind.compareTo(DISCARDING_LANE) < 0);
    }

    /** The arities to test on this kind. How a loop runs a call does not depend on the arity. */
    Stream<Arity> arities() {
        return compareTo(THROTTLED_LANE) < 0 ? Stream.of(Arity.values()) : Stream.of(Arity.ONE);
    }

    record Running(Loop loop, Runnable stop) {}

    Running open(String name) {
        return switch (this) {
            case STARTED -> {
                EventLoop loop = EventLoop.start(name);
                yield new Running(loop, loop::close);
            }
            case CURRENT_THREAD -> {
                CompletableFuture<EventLoop> made = new CompletableFuture<>();
                new Thread(
                                () -> {
                                    EventLoop own = EventLoop.forCurrentThread();
                                    own.execute(() -> made.complete(own));
                                    own.exec();
                                },
                                name)
                        .start();
                EventLoop loop = await(made);
                yield new Running(loop, loop::close);
            }
            case LOOP_THREAD -> {
                LoopThread thread = new LoopThread(name);
                thread.start();
                yield new Running(thread.eventLoop(), thread::close);
            }
            case POOL_LANE -> {
                ExecutorService pool = Executors.newFixedThreadPool(3, body -> new Thread(body, name));
                yield new Running(Loop.serial(pool), () -> shutDown(pool));
            }
            case INLINE_LANE -> {
                AtomicBoolean stopped = new AtomicBoolean();
                Loop lane = Loop.serial(task -> {
                    if (stopped.get()) {
                        throw new RejectedExecutionException("stopped");
                    }
                    task.run();
                });
                yield new Running(lane, () -> stopped.set(true));
            }
            case LANE_ON_LOOP -> {
                EventLoop host = EventLoop.start(name);
                yield new Running(Loop.serial(host), host::close);
            }
            case TOOLKIT -> {
                UserLoop toolkit = new UserLoop(name);
                yield new Running(Loop.of(name, toolkit, toolkit::isCurrent), toolkit::stop);
            }
            case USER_MADE -> {
                UserLoop loop = new UserLoop(name);
                yield new Running(loop, loop::stop);
            }
            case THROTTLED_LANE -> throttledLane(name);
            case FORK_JOIN_LANE -> {
                ExecutorService pool = new ForkJoinPool(1);
                yield new Running(Loop.serial(pool), () -> shutDown(pool));
            }
            case DISCARDING_LANE -> {
                ExecutorService pool = Executors.newSingleThreadExecutor(body -> new Thread(body, name));
                yield lossy(pool, post -> Loop.serial(idlePoolThatPostsTo(post)), () -> shutDown(pool));
            }
            case DROPPING_TOOLKIT -> {
                UserLoop toolkit = new UserLoop(name);
                yield lossy(toolkit, post -> Loop.of(name, post, toolkit::isCurrent), toolkit::stop);
            }
            case SWING -> RealToolkit.swing().open(name);
            case JAVAFX -> RealToolkit.javaFx().open(name);
        };
    }

    private static Running throttledLane(String name) {
        Queue<Thread> threads = new ConcurrentLinkedQueue<>();
        SimpleAsyncTaskExecutor executor = new SimpleAsyncTaskExecutor(body -> {
            Thread thread = new Thread(body, name);
            threads.add(thread);
            return thread;
        });
        executor.setConcurrencyLimit(1);
        Loop lane = Loop.serial(executor);
        return new Running(lane, () -> {
            executor.close();
            until(
                    "the lane has drained",
                    () -> lane.pendingCount() == 0
                            && threads.stream().allMatch(thread -> thread.getState() == Thread.State.TERMINATED));
        });
    }

    /** A lane sees that such a pool is idle, and so replaces a lost turn without waiting seconds for a probe. */
    private static Executor idlePoolThatPostsTo(Executor post) {
        return new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
            @Override
            public void execute(Runnable task) {
                post.execute(task);
            }
        };
    }

    /** A loop over an executor that silently loses its first and its fourth task. It drains before it stops. */
    private static Running lossy(Executor executor, Function<Executor, Loop> makeLoop, Runnable stop) {
        AtomicInteger count = new AtomicInteger();
        AtomicBoolean stopping = new AtomicBoolean();
        Loop loop = makeLoop.apply(task -> {
            int number = count.incrementAndGet();
            if (stopping.get() || (number != 1 && number != 4)) {
                executor.execute(task);
            }
        });
        return new Running(loop, () -> {
            if (!stopping.getAndSet(true)) {
                Sync.drain(loop);
            }
            stop.run();
        });
    }

    static void shutDown(ExecutorService pool) {
        pool.shutdown();
        until("the pool has ended", pool::isTerminated);
    }

    /** The least that a user must write to have a loop. */
    private static final class UserLoop implements Loop {
        private final String name;
        private final ExecutorService executor;
        private volatile Thread thread;

        UserLoop(String name) {
            this.name = name;
            this.executor = Executors.newSingleThreadExecutor(this::newThread);
        }

        private Thread newThread(Runnable body) {
            thread = new Thread(body, name);
            return thread;
        }

        @Override
        public void execute(Runnable task) {
            executor.execute(task);
        }

        @Override
        public boolean isCurrent() {
            return Thread.currentThread() == thread;
        }

        void stop() {
            shutDown(executor);
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
