package dev.signals.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;

/** What several tests need. */
final class Support {
    private Support() {}

    /** Runs {@code action}, and returns what reached this thread's uncaught-exception handler meanwhile. */
    static List<Throwable> uncaught(Runnable action) {
        List<Throwable> seen = new ArrayList<>();
        Thread thread = Thread.currentThread();
        Thread.UncaughtExceptionHandler before = thread.getUncaughtExceptionHandler();
        thread.setUncaughtExceptionHandler((unused, failure) -> seen.add(failure));
        try {
            action.run();
        } finally {
            thread.setUncaughtExceptionHandler(before);
        }
        return seen;
    }

    /** Waits for the future to fail, and returns its failure as it was given. */
    static Throwable failureOf(CompletableFuture<?> future) {
        Throwable failure = future.handle((value, thrown) -> thrown).join();
        assertThat(failure).as("the future's failure").isNotNull();
        return failure;
    }

    static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    static void await(CountDownLatch latch) {
        try {
            latch.await();
        } catch (InterruptedException interrupt) {
            throw new AssertionError(interrupt);
        }
    }

    @SuppressWarnings("DoNotCallSuggester") // It lets an expression lambda throw.
    static void raise(RuntimeException failure) {
        throw failure;
    }
}
