package dev.signals.engine.objects;

import dev.signals.internal.Failures;
import dev.signals.loop.waiting.WaitTarget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A queued value, wrapped together with its emitter's context and stack trace. Values are wrapped only while the debug
 * switch, a context carrier or a {@link CallTimer}'s listener is on.
 */
public final class CallContext {
    /** Takes one kind of context, such as a logging MDC, from one thread to another. */
    public interface Carrier {
        /** Reads the calling thread's context. */
        @Nullable
        Object capture();

        /** Gives the calling thread a captured context, and returns what restores the thread's own. */
        AutoCloseable install(@Nullable Object captured);
    }

    /** The context that one thread had at one moment, for work that goes on later or elsewhere. */
    public static final class Captured {
        private static final Captured NONE = new Captured(null);

        private final @Nullable CallContext context;

        private Captured(@Nullable CallContext context) {
            this.context = context;
        }

        /** What does {@link CallContext#enter}; null if nothing is carried. */
        public @Nullable Supplier<Runnable> entry() {
            return context == null ? null : context::enter;
        }

        /** Runs {@code action} on the calling thread, in this context. */
        public void run(Runnable action) {
            Runnable restore = enter();
            try {
                action.run();
            } finally {
                restore.run();
            }
        }

        /** Like {@link CallContext#enter}, but a carrier's failure is only reported, so that the work still goes on. */
        public Runnable enter() {
            try {
                if (context != null) {
                    Runnable restore = context.enter();
                    return () -> report(Failures.attempt(null, restore));
                }
            } catch (Throwable failure) {
                report(failure);
            }
            return () -> {};
        }

        private static void report(@Nullable Throwable failure) {
            if (failure != null) {
                Failures.reportUncaught(failure, "a carrier of context");
            }
        }
    }

    /** A slot may throw one exception object again and again, and it must not grow without end. */
    private static final int MOST_TRACES = 16;

    private static final @Nullable Object[] NOTHING = {};
    private static final List<Carrier> CARRIERS = new ArrayList<>();
    private static volatile boolean debug = Boolean.getBoolean("dev.signals.debug");

    /** A copy of {@link #CARRIERS}, or null while there is no reason to wrap values. */
    private static volatile @Nullable List<Carrier> active = debug ? Collections.emptyList() : null;

    private static volatile boolean timed;

    public final @Nullable Object value;

    /** The {@link System#nanoTime} of the emit, or zero if calls were not being timed. */
    final long queuedAt = timed ? System.nanoTime() | 1 : 0;

    private final @Nullable Throwable emittedAt = traceIfDebugging("Emitted here");
    private final List<Carrier> carriers;
    private final @Nullable Object[] captured;

    private CallContext(@Nullable Object value, List<Carrier> carriers) {
        this.value = value;
        this.carriers = carriers;
        this.captured = carriers.isEmpty() ? NOTHING : new Object[carriers.size()];
        for (int i = 0; i < captured.length; i++) {
            captured[i] = carriers.get(i).capture();
        }
    }

    /** Returns whether debugging was on before. */
    public static boolean setDebug(boolean on) {
        synchronized (CARRIERS) {
            boolean was = debug;
            debug = on;
            publish();
            return was;
        }
    }

    static void setTimed(boolean on) {
        synchronized (CARRIERS) {
            timed = on;
            publish();
        }
    }

    public static void addCarrier(Carrier carrier) {
        synchronized (CARRIERS) {
            CARRIERS.add(carrier);
            publish();
        }
    }

    public static void removeCarrier(Carrier carrier) {
        synchronized (CARRIERS) {
            CARRIERS.remove(carrier);
            publish();
        }
    }

    private static void publish() {
        active = debug || timed || !CARRIERS.isEmpty() ? new ArrayList<>(CARRIERS) : null;
    }

    /** The caller's stack trace, to attach to a later failure; null unless debugging is on. */
    public static @Nullable Throwable traceIfDebugging(String label) {
        return debug ? new Site(label + ", on thread '" + Thread.currentThread().getName() + "'") : null;
    }

    /** Returns what to queue for {@code value}: the value itself, unless there is something to carry with it. */
    public static @Nullable Object wrap(@Nullable Object value) {
        List<Carrier> carriers = active;
        return carriers == null ? value : new CallContext(value, carriers);
    }

    /** Like {@link #wrap} for a call that has no value and no emitter, and so carries no context. */
    public static @Nullable Object timeOnly() {
        return timed ? new CallContext(null, Collections.emptyList()) : null;
    }

    public static Captured capture() {
        List<Carrier> carriers = active;
        return carriers == null || carriers.isEmpty() ? Captured.NONE : new Captured(new CallContext(null, carriers));
    }

    /** Whether {@link #enter} has anything to do. */
    public boolean carriesContext() {
        return captured.length > 0;
    }

    /** Reports a call that will never run, in its emitter's context if {@code queued} has one. */
    public static void report(@Nullable Object queued, WaitTarget loop, Throwable failure, Object source) {
        if (queued instanceof CallContext context) {
            context.run(() -> Failures.rethrow(failure), null, explained -> loop.report(explained, source));
        } else {
            loop.report(failure, source);
        }
    }

    /** Runs {@code action} in the emitter's context. If it throws, {@code onFailure} runs in that context too. */
    public void run(Runnable action, @Nullable Throwable connectedAt, Consumer<Throwable> onFailure) {
        Runnable restore = enter();
        try {
            action.run();
        } catch (Throwable failure) {
            explain(failure, connectedAt);
            onFailure.accept(failure);
        } finally {
            restore.run();
        }
    }

    /** Gives the calling thread the emitter's context, and returns what restores its own. */
    public Runnable enter() {
        if (!carriesContext()) {
            return () -> {};
        }
        List<AutoCloseable> scopes = new ArrayList<>(captured.length);
        try {
            for (int i = 0; i < captured.length; i++) {
                scopes.add(carriers.get(i).install(captured[i]));
            }
        } catch (Throwable failure) {
            closeInReverse(scopes, failure);
        }
        return () -> closeInReverse(scopes, null);
    }

    private static void closeInReverse(List<AutoCloseable> scopes, @Nullable Throwable earlier) {
        Throwable failure = earlier;
        for (int i = scopes.size() - 1; i >= 0; i--) {
            try {
                scopes.get(i).close();
            } catch (Throwable next) {
                failure = Failures.add(failure, next);
            }
        }
        Failures.rethrow(failure);
    }

    /** Attaches the stack traces of the emit and of the connect, where they were recorded. */
    public void explain(Throwable failure, @Nullable Throwable connectedAt) {
        if (emittedAt != null && failure.getSuppressed().length < MOST_TRACES) {
            failure.addSuppressed(emittedAt);
        }
        if (connectedAt != null && !Arrays.asList(failure.getSuppressed()).contains(connectedAt)) {
            failure.addSuppressed(connectedAt);
        }
    }

    private static final class Site extends Exception {
        Site(String message) {
            super(message);
        }
    }
}
