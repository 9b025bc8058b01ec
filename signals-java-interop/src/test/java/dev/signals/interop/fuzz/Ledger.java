package dev.signals.interop.fuzz;

import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import java.util.Arrays;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The record of one program: its logical time, its faults, and what must still happen. */
final class Ledger {
    static final long NEVER = Long.MAX_VALUE;
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(Long.getLong("fuzz.patience", 20));

    final Queue<Event> events = new ConcurrentLinkedQueue<>();
    final Queue<String> steps = new ConcurrentLinkedQueue<>();
    final AtomicLong calls = new AtomicLong();

    // Each is set before the step that it excuses.
    volatile boolean loopStopped;
    volatile boolean callsDiscarded;
    volatile boolean emitsMayFail;

    private final AtomicLong clock = new AtomicLong();
    private final Queue<AssertionError> faults = new ConcurrentLinkedQueue<>();
    private final Queue<Supplier<String>> expectations = new ConcurrentLinkedQueue<>();
    private final Map<Object, Integer> reports = new ConcurrentHashMap<>();

    /** A number that is greater than that of everything which has happened before. */
    long now() {
        return clock.incrementAndGet();
    }

    void check(boolean holds, Supplier<String> fault) {
        if (!holds) {
            faults.add(new AssertionError(fault.get()));
        }
    }

    void unexpected(String where, Throwable failure) {
        faults.add(new AssertionError("Unexpected in " + where + ": " + failure, failure));
    }

    /** Adds something that must come true once the racing threads have finished. */
    void expect(String what, BooleanSupplier condition) {
        expectNoFault(() -> condition.getAsBoolean() ? null : "It never came true that " + what);
    }

    /** Like {@link #expect}, for a function that describes what is wrong, or returns null. */
    void expectNoFault(Supplier<String> fault) {
        expectations.add(fault);
    }

    /** Makes an exception for a slot to throw, which must then reach an emitter or a handler. */
    RuntimeException slotFailure(Object slot) {
        SlotFailure failure = new SlotFailure();
        expect("the exception of " + slot + " reached somebody", () -> failure.seen);
        return failure;
    }

    /** The error handler of every loop and thread. */
    void reported(Throwable failure, Object source) {
        if (accept(failure, "the error handler, from " + source, true)) {
            reports.merge(source, 1, Integer::sum);
        }
    }

    int reportsOf(Object source) {
        return reports.getOrDefault(source, 0);
    }

    /**
     * Checks that the contract allows a failure and those that it suppresses, and returns whether any is the library's.
     *
     * @param mayDeadlock false for a thread that nobody can be waiting for
     */
    boolean accept(Throwable failure, String where, boolean mayDeadlock) {
        boolean fromLibrary = !(failure instanceof SlotFailure);
        if (failure instanceof SlotFailure own) {
            own.seen = true;
        } else if (failure instanceof DeadlockException
                ? !mayDeadlock
                : !(failure instanceof DeliveryException && (loopStopped || emitsMayFail))) {
            unexpected(where, failure);
        }
        for (Throwable suppressed : failure.getSuppressed()) {
            if (suppressed instanceof RuntimeException || suppressed instanceof Error) { // The rest are notes.
                fromLibrary |= accept(suppressed, where, mayDeadlock);
            }
        }
        return fromLibrary;
    }

    /** Waits for all that is expected so far, and throws the first fault. */
    void settle() {
        for (Supplier<String> next = expectations.poll(); next != null; next = expectations.poll()) {
            long start = System.nanoTime();
            for (String fault = next.get(); fault != null && faults.isEmpty(); fault = next.get()) {
                if (System.nanoTime() - start > PATIENCE_NANOS) {
                    throw new AssertionError(fault + "\n" + threadDump());
                }
                LockSupport.parkNanos(200_000);
            }
        }
        if (!faults.isEmpty()) {
            throw faults.peek();
        }
    }

    /** Waits for one condition, ahead of those that are expected. */
    void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE_NANOS) {
                throw new AssertionError("It never came true that " + what + "\n" + threadDump(), faults.peek());
            }
            LockSupport.parkNanos(200_000);
        }
    }

    private static String threadDump() {
        StringBuilder text = new StringBuilder();
        Thread.getAllStackTraces().forEach((thread, frames) -> {
            if (thread != Thread.currentThread() && Arrays.toString(frames).contains("dev.signals")) {
                text.append(thread.getName()).append(" waits for ").append(LockSupport.getBlocker(thread));
                Arrays.stream(frames).forEach(frame -> text.append("\n    ").append(frame));
                text.append('\n');
            }
        });
        return text.toString();
    }

    private static final class SlotFailure extends RuntimeException {
        volatile boolean seen;

        SlotFailure() {
            super("thrown by a slot on purpose", null, true, false);
        }
    }
}
