package dev.signals.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.loop.Loop;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Ways for a test to wait for something. Each fails the test in place of hanging it. */
public final class Sync {
    static final long PATIENCE_SECONDS = 20;

    private Sync() {}

    public static void await(CountDownLatch latch) {
        try {
            assertThat(latch.await(PATIENCE_SECONDS, TimeUnit.SECONDS))
                    .as("the latch opened")
                    .isTrue();
        } catch (InterruptedException interrupt) {
            throw new AssertionError("Interrupted at a latch", interrupt);
        }
    }

    /** Returns the future's result, or throws what it failed with. */
    public static <T> T await(CompletableFuture<T> future) {
        try {
            return future.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException failed) {
            throw Sync.<RuntimeException>throwing(failed.getCause());
        } catch (InterruptedException | TimeoutException stuck) {
            throw new AssertionError("No result came", stuck);
        }
    }

    /** Throws any exception, checked or not, as Kotlin code can. */
    @SuppressWarnings("unchecked")
    public static <E extends Throwable> RuntimeException throwing(Throwable failure) throws E {
        throw (E) failure;
    }

    /** Runs the function on the loop, by a wait that the library cannot see. */
    public static <T> T on(Loop loop, Supplier<T> function) {
        return await(CompletableFuture.supplyAsync(function, loop));
    }

    public static void runOn(Loop loop, Runnable action) {
        await(CompletableFuture.runAsync(action, loop));
    }

    /** Waits until the loop has run all that was posted so far. */
    public static void drain(Loop loop) {
        runOn(loop, () -> {});
    }

    /** Polls for a state that nothing announces, such as another thread's being parked. */
    public static void until(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("It never came true that " + what);
            }
            LockSupport.parkNanos(50_000);
        }
    }

    public static List<Integer> range(int count) {
        return IntStream.range(0, count).boxed().toList();
    }
}
