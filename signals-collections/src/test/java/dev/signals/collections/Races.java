package dev.signals.collections;

import dev.signals.Property;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

final class Races {
    private Races() {}

    /** Makes {@code ours} in a batch, and lets another thread commit {@code theirs} before that batch ends. */
    static void overtake(Runnable ours, Runnable theirs) {
        Property.batch(() -> {
            ours.run();
            onNewThread(theirs).join();
        });
    }

    static CompletableFuture<Void> onNewThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    /** Starts {@code count} threads, and gives each its number. */
    static CompletableFuture<Void> onThreads(int count, IntConsumer work) {
        List<CompletableFuture<Void>> all = IntStream.range(0, count)
                .mapToObj(number -> onNewThread(() -> work.accept(number)))
                .toList();
        return CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new));
    }
}
