package dev.signals.engine.objects;

import dev.signals.internal.FlightEvents;
import dev.signals.loop.waiting.WaitTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Times one queued call, for the call listeners and the flight recorder. While there is a listener, each queued value is
 * wrapped in a {@link CallContext}, which has the time of its emit. Otherwise a call has no timer and reads no clock.
 */
public final class CallTimer {
    /** Also the lock for changes. */
    private static final List<Listener> REGISTERED = new ArrayList<>();

    /** A copy of {@link #REGISTERED}. */
    private static volatile Listener[] listeners = {};

    /** What is being called. Its {@code toString} describes it in a flight recording, and must run no user code. */
    public interface Subject {
        /** Asked at each call that is reported, so an implementation should keep its answer. */
        CallNames callNames();
    }

    /** A finished call, as listeners get it. */
    public static final class Result {
        public final CallNames names;
        public final String loop;
        public final long waitNanos;
        public final long runNanos;
        public final @Nullable Throwable failure;

        Result(CallNames names, String loop, long waitNanos, long runNanos, @Nullable Throwable failure) {
            this.names = names;
            this.loop = loop;
            this.waitNanos = waitNanos;
            this.runNanos = runNanos;
            this.failure = failure;
        }
    }

    private final Subject subject;
    private final WaitTarget consumer;
    private final @Nullable Object flightEvent;

    /** Read before the call, which may end its own connection. Null if the call is not for the listeners. */
    private final @Nullable CallNames names;

    private final long queuedAt;
    private final long startedAt;
    private @Nullable Throwable failure;

    private CallTimer(Subject subject, WaitTarget consumer, @Nullable Object flightEvent, long queuedAt) {
        this.subject = subject;
        this.consumer = consumer;
        this.flightEvent = flightEvent;
        this.queuedAt = queuedAt;
        this.names = queuedAt == 0 ? null : subject.callNames();
        this.startedAt = queuedAt == 0 ? 0 : System.nanoTime();
    }

    /** Returns what removes the listener again. */
    public static Runnable addListener(Consumer<Result> action) {
        Listener listener = new Listener(action);
        change(() -> REGISTERED.add(listener));
        return () -> change(() -> REGISTERED.remove(listener));
    }

    private static void change(Runnable edit) {
        synchronized (REGISTERED) {
            edit.run();
            listeners = REGISTERED.toArray(new Listener[0]);
            CallContext.setTimed(!REGISTERED.isEmpty());
        }
    }

    /**
     * Starts timing a call that is about to run. Returns null if nobody wants to know.
     *
     * @param queued what {@link CallContext#wrap} returned when the call was queued
     * @param consumer the loop or inbox that runs the call
     */
    public static @Nullable CallTimer start(@Nullable Object queued, Subject subject, WaitTarget consumer) {
        long queuedAt = queued instanceof CallContext context ? context.queuedAt : 0;
        Object flightEvent = FlightEvents.beginSlot();
        return queuedAt == 0 && flightEvent == null ? null : new CallTimer(subject, consumer, flightEvent, queuedAt);
    }

    /** Notes what the call threw, if there is a timer. */
    public static void failed(@Nullable CallTimer timer, @Nullable Throwable failure) {
        if (timer != null) {
            timer.failure = failure;
        }
    }

    /** Ends the call, if there is a timer. It runs the listeners, so the caller must hold no lock. */
    public static void stop(@Nullable CallTimer timer) {
        if (timer != null) {
            timer.report();
        }
    }

    private void report() {
        long runNanos = names == null ? 0 : System.nanoTime() - startedAt;
        if (flightEvent != null) {
            FlightEvents.endSlot(flightEvent, subject, consumer.loopName());
        }
        if (names != null) {
            Result result =
                    new Result(names, consumer.loopName(), Math.max(0, startedAt - queuedAt), runNanos, failure);
            for (Listener listener : listeners) {
                listener.tell(result);
            }
        }
    }

    private static final class Listener {
        private final Consumer<Result> action;
        private volatile boolean hasFailed;

        Listener(Consumer<Result> action) {
            this.action = action;
        }

        /** A failure goes to no handler, since an uncaught one ends an Android app, and a broken gauge must not. */
        void tell(Result result) {
            try {
                action.accept(result);
            } catch (Throwable thrown) {
                if (!hasFailed) {
                    hasFailed = true;
                    System.err.println("Signals: a listener of Diagnostics.onCall threw. It stays registered, and its"
                            + " later failures are not shown.");
                    thrown.printStackTrace();
                }
            }
        }
    }
}
