package dev.signals.support;

import io.netty.util.concurrent.DefaultEventExecutor;
import io.netty.util.concurrent.DefaultEventExecutorGroup;
import io.netty.util.concurrent.EventExecutorGroup;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** The executors that lanes run on, each with one thread, so that a test can make a backlog certain. */
public enum ExecutorKind {
    FIXED,
    SINGLE,
    SCHEDULED,
    BOUNDED,
    CALLER_RUNS,
    DISCARD_OLDEST,
    FORK_JOIN,
    FIFO_FORK_JOIN,
    WRAPPED_SERVICE,
    WRAPPED_CALLER_RUNS,
    NETTY,
    NETTY_GROUP,
    WRAPPED_NETTY,
    SPRING,
    SPRING_CALLER_RUNS,

    // These are no ExecutorService, so the lane cannot ask them whether they have been shut down.
    SPRING_SCHEDULER,
    PLAIN,
    PLAIN_FORK_JOIN;

    /** An executor with its two kinds of shutdown, neither of which waits. */
    public record Running(Executor executor, Runnable shutdown, Runnable shutdownNow, BooleanSupplier ended) {}

    /** Netty's {@code shutdownNow()} is its {@code shutdown()}. */
    public boolean interruptsAtShutdownNow() {
        return this != NETTY && this != NETTY_GROUP && this != WRAPPED_NETTY;
    }

    public Running open() {
        return switch (this) {
            case FIXED -> service(Executors.newFixedThreadPool(1));
            case SINGLE -> service(Executors.newSingleThreadExecutor());
            case SCHEDULED -> service(Executors.newSingleThreadScheduledExecutor());
            case BOUNDED -> service(bounded(new ThreadPoolExecutor.AbortPolicy()));
            case CALLER_RUNS -> service(bounded(new ThreadPoolExecutor.CallerRunsPolicy()));
            case DISCARD_OLDEST -> service(bounded(new ThreadPoolExecutor.DiscardOldestPolicy()));
            case FORK_JOIN -> service(new ForkJoinPool(1));
            case FIFO_FORK_JOIN -> service(Executors.newWorkStealingPool(1));
            case WRAPPED_SERVICE -> wrapped(bounded(new ThreadPoolExecutor.AbortPolicy()));
            case WRAPPED_CALLER_RUNS -> wrapped(bounded(new ThreadPoolExecutor.CallerRunsPolicy()));
            case NETTY -> netty(new DefaultEventExecutor());
            case NETTY_GROUP -> netty(new DefaultEventExecutorGroup(1));
            case WRAPPED_NETTY -> wrapped(new DefaultEventExecutor());
            case SPRING -> spring(new ThreadPoolExecutor.AbortPolicy());
            case SPRING_CALLER_RUNS -> spring(new ThreadPoolExecutor.CallerRunsPolicy());
            case SPRING_SCHEDULER -> {
                ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
                scheduler.initialize();
                yield new Running(
                        scheduler,
                        scheduler::initiateShutdown,
                        scheduler::shutdown,
                        scheduler.getScheduledExecutor()::isTerminated);
            }
            case PLAIN -> plain(Executors.newFixedThreadPool(1));
            case PLAIN_FORK_JOIN -> plain(new ForkJoinPool(1));
        };
    }

    private static ThreadPoolExecutor bounded(RejectedExecutionHandler policy) {
        return new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(16), policy);
    }

    private static Running service(ExecutorService pool) {
        return new Running(pool, pool::shutdown, pool::shutdownNow, pool::isTerminated);
    }

    private static Running wrapped(ExecutorService pool) {
        return service(Executors.unconfigurableExecutorService(pool));
    }

    @SuppressWarnings("UnnecessaryMethodReference") // It hides the kind of executor from the lane.
    private static Running plain(ExecutorService pool) {
        return new Running(pool::execute, pool::shutdown, pool::shutdownNow, pool::isTerminated);
    }

    private static Running netty(EventExecutorGroup group) {
        ExecutorService pool = group;
        return new Running(
                group, () -> group.shutdownGracefully(0, 10, TimeUnit.SECONDS), pool::shutdownNow, pool::isTerminated);
    }

    private static Running spring(RejectedExecutionHandler policy) {
        ThreadPoolTaskExecutor executor = new ThreadPoolTaskExecutor();
        executor.setQueueCapacity(16);
        executor.setRejectedExecutionHandler(policy);
        executor.setTaskDecorator(task -> () -> task.run());
        executor.initialize();
        Runnable orderly = () -> {
            executor.setWaitForTasksToCompleteOnShutdown(true);
            executor.shutdown();
        };
        return new Running(executor, orderly, executor::shutdown, executor.getThreadPoolExecutor()::isTerminated);
    }
}
