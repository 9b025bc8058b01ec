package dev.signals.testing;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.SignalObject;
import dev.signals.Source;
import dev.signals.internal.Checks;
import dev.signals.spi.Engine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Records what a signal of any arity emits, from its creation until it is closed, and waits for emissions. Several
 * arguments are recorded as one {@code Args2} or {@code Args3}. Any thread may use it, and only the {@code await}
 * methods wait.
 *
 * <pre>{@code
 * try (SignalSpy<String> spy = new SignalSpy<>(download.finished())) {
 *     download.start();
 *     assertEquals("report.pdf", spy.awaitNext());
 * }
 * }</pre>
 *
 * <p>A wait keeps these loops running: the caller's own {@code EventLoop} or {@link ManualLoop}, the sender's loop if
 * that is a {@code ManualLoop}, and those given to the constructor. It never moves virtual time. On any other kind of
 * loop it throws {@link IllegalStateException} rather than block that loop.
 *
 * <p>A wait throws an {@link AssertionError} that says what did arrive: after its timeout, which is in real time; on an
 * interrupt, whose flag is kept; and at once if the spy has been disconnected, as by the sender's closing.
 */
public final class SignalSpy<T extends @Nullable Object> implements AutoCloseable {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);
    private static final int MOST_SHOWN = 20;

    private final Source<T, ?> signal;
    private final Set<ManualLoop> loops = new LinkedHashSet<>();
    private final List<SpyWait> waiters = new CopyOnWriteArrayList<>();
    private final Connection connection;

    /** Guards itself and {@link #taken}. */
    private final List<T> values = new ArrayList<>();

    /** The number of the latest emission that a wait has returned. */
    private int taken;

    private volatile boolean ended;

    /**
     * Connects to {@code signal} directly.
     *
     * @param loops further loops to step while waiting
     */
    public SignalSpy(Source<T, ?> signal, ManualLoop... loops) {
        this.signal = Checks.notNull(signal, "signal");
        for (ManualLoop loop : Checks.notNull(loops, "loops")) {
            this.loops.add(Checks.notNull(loop, "each of loops"));
        }
        connection = Engine.instance()
                .connect(signal, null, ConnectOptions.of(ConnectionType.DIRECT), this, this::add, this::end);
    }

    /** An unmodifiable copy of what has been recorded, oldest first. */
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    public @NonNull List<T> values() {
        synchronized (values) {
            return Collections.unmodifiableList(new ArrayList<>(values));
        }
    }

    /** How many emissions have been recorded. */
    public int count() {
        synchronized (values) {
            return values.size();
        }
    }

    /** Forgets what has been recorded, so that the next emission is the first. */
    public void clear() {
        synchronized (values) {
            values.clear();
            taken = 0;
        }
    }

    /** Does {@link #awaitNext(Duration)} with ten seconds. */
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    public T awaitNext() {
        return awaitNext(DEFAULT_TIMEOUT);
    }

    /**
     * Returns the emission after the latest that a wait has returned, starting with the first. One that came before
     * this call is not missed.
     */
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    public T awaitNext(@NonNull Duration timeout) {
        return await(0, timeout);
    }

    /** Does {@link #awaitNth(int, Duration)} with ten seconds. */
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    public T awaitNth(int n) {
        return awaitNth(n, DEFAULT_TIMEOUT);
    }

    /** Returns the {@code n}th emission, counting from 1, once it has come. */
    @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
    public T awaitNth(int n, @NonNull Duration timeout) {
        return await(Checks.positive(n, "n"), timeout);
    }

    /** Stops recording, and fails the waits in progress. What was recorded stays. Closing again does nothing. */
    @Override
    public void close() {
        connection.disconnect();
    }

    @Override
    public String toString() {
        return "spy on " + signal;
    }

    private void add(T value) {
        synchronized (values) {
            values.add(value);
        }
        waiters.forEach(SpyWait::run);
    }

    private void end() {
        ended = true;
        waiters.forEach(SpyWait::run);
    }

    /** Waits for the nth emission, or with 0 for the next. */
    private T await(int n, Duration timeout) {
        long nanos = Checks.nanos(Checks.notNegative(timeout, "timeout"));
        long start = System.nanoTime();
        SpyWait wait = null;
        while (true) {
            boolean over = ended;
            long left = Math.max(0, nanos - (System.nanoTime() - start));
            synchronized (values) {
                if (has(n)) {
                    int number = numberOf(n);
                    taken = Math.max(taken, number);
                    return values.get(number - 1);
                }
            }
            if (over) {
                throw failure(n, "the spy is disconnected: it or the sender has closed, or the connection was cut", "");
            }
            if (Thread.currentThread().isInterrupted()) {
                throw failure(n, "the wait was interrupted", "");
            }
            if (wait != null && left == 0) {
                throw failure(n, "it did not come within " + timeout.toMillis() + " ms", wait.hints());
            }
            wait = new SpyWait(loopsToStep());
            waiters.add(wait);
            try {
                wait.await(() -> ended || has(n), left);
            } finally {
                waiters.remove(wait);
            }
        }
    }

    private int numberOf(int n) {
        synchronized (values) {
            return n == 0 ? taken + 1 : n;
        }
    }

    private boolean has(int n) {
        synchronized (values) {
            return values.size() >= numberOf(n);
        }
    }

    private Set<ManualLoop> loopsToStep() {
        Set<ManualLoop> all = new LinkedHashSet<>(loops);
        SignalObject sender = Engine.instance().ownerOf(signal);
        if (sender != null && sender.loop() instanceof ManualLoop loop) {
            all.add(loop);
        }
        return all;
    }

    private AssertionError failure(int n, String why, String hints) {
        List<T> seen = values();
        int size = seen.size();
        String arrived = size == 0
                ? "Nothing arrived"
                : size + " arrived" + (size > MOST_SHOWN ? ", ending with " : ": ")
                        + seen.subList(Math.max(0, size - MOST_SHOWN), size);
        return new AssertionError(
                "Expected emission " + numberOf(n) + " of " + signal + ", but " + why + ". " + arrived + "." + hints);
    }
}
