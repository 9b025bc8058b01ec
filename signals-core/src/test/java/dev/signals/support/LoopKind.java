package dev.signals.support;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.until;

import dev.signals.LoopThread;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Every kind of loop. Each runs by itself once opened, and refuses tasks once stopped. */
public enum LoopKind {
    STARTED,
    CURRENT_THREAD,
    LOOP_THREAD,
    POOL_LANE,
    INLINE_LANE,
    LANE_ON_LOOP,
    TOOLKIT,
    USER_MADE;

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
        };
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
