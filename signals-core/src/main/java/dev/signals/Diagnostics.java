package dev.signals;

import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.CallTimer;
import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.internal.LiveLoops;
import dev.signals.loop.internal.LoopCore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Shows what the loops are doing and how long their calls take, and carries a stack trace or a logging context from an
 * emit to the slots that it queues.
 *
 * <pre>{@code
 * Diagnostics.loops().forEach(System.out::println);
 * Diagnostics.onCall(call -> timers.get(call.signalName()).record(call.runTime()));
 * Diagnostics.carryContext(MDC::getCopyOfContextMap, map -> MDC.setContextMap(map != null ? map : Map.of()));
 * Diagnostics.carryScopedContext(Context::current, Context::makeCurrent); // OpenTelemetry
 * }</pre>
 *
 * <p>The hooks hold for the whole process, and any thread may set them. While all are off, they cost a queued call one read.
 */
public final class Diagnostics {
    private Diagnostics() {}

    /**
     * Lists the loops and lanes of the process, oldest first, each with its backlog and what it is running. It leaves out
     * those that have ended or been garbage-collected. Any thread may call it, and it waits for no loop.
     */
    public static List<LoopStatus> loops() {
        List<LoopStatus> all = new ArrayList<>();
        for (LoopCore loop : LiveLoops.list()) {
            all.add(new LoopStatus(loop));
        }
        return Collections.unmodifiableList(all);
    }

    /**
     * Reports each call that is queued from now on, once it has run: a queued, blocking-queued or suspending slot, an
     * observer or effect on a loop, a timer's tick, or an {@code invokeLater}. Direct calls, cancelled calls, a flow's
     * collector and tasks given to {@code Loop.execute} are not reported.
     *
     * <p>The listener runs on the thread that finished the call, so it must be quick and thread-safe. What it throws
     * affects no call; the first failure is printed to standard error.
     *
     * @return what stops the reports
     */
    public static Registration onCall(Consumer<CallRecord> listener) {
        Checks.notNull(listener, "listener");
        return CallTimer.addListener(call -> listener.accept(new CallRecord(call)))::run;
    }

    /**
     * Makes an exception in a queued slot show, as suppressed traces, where the signal was emitted and where it was
     * connected, if this was on at the time. Any failure of a blocking call shows its caller likewise. It costs a stack trace for each. The system property
     * {@code dev.signals.debug=true} turns it on from the start.
     *
     * @return whether it was on before
     */
    public static boolean setDebug(boolean on) {
        return CallContext.setDebug(on);
    }

    /**
     * Carries a thread's context, such as a logging MDC, to queued, blocking-queued and suspending slots, and to the error
     * handler if they fail. {@code get} is read at the emit. {@code set} is given that value before the slot, and the
     * thread's own value afterwards. A flow's collector keeps its coroutine's context.
     *
     * @return what stops the carrying, for calls emitted from then on
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <C extends @Nullable Object> @NonNull Registration carryContext(
            @NonNull Supplier<? extends C> get, @NonNull Consumer<? super C> set) {
        Checks.notNull(set, "set");
        return Diagnostics.<C>carryScopedContext(Checks.notNull(get, "get"), captured -> {
            C own = get.get();
            try {
                set.accept(captured);
            } catch (Throwable failure) {
                Failures.rethrow(Failures.attempt(failure, () -> set.accept(own)));
            }
            return () -> set.accept(own);
        });
    }

    /**
     * Like {@link #carryContext}, for a context that is entered by opening a scope, as OpenTelemetry's is. {@code open} is
     * given what {@code get} returned at the emit, and its result is closed after the slot, on the same thread.
     *
     * @return what stops the carrying, for calls emitted from then on
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <C extends @Nullable Object> @NonNull Registration carryScopedContext(
            @NonNull Supplier<? extends C> get, @NonNull Function<? super C, ? extends AutoCloseable> open) {
        Checks.notNull(get, "get");
        Checks.notNull(open, "open");
        CallContext.Carrier carrier = new CallContext.Carrier() {
            @Override
            public @Nullable Object capture() {
                return get.get();
            }

            @Override
            @SuppressWarnings({"unchecked", "NullAway"}) // It is what capture returned.
            public AutoCloseable install(@Nullable Object captured) {
                return Checks.notNull(open.apply((C) captured), "the result of open");
            }
        };
        CallContext.addCarrier(carrier);
        return () -> CallContext.removeCarrier(carrier);
    }

    /** A hook that is installed until it is closed. */
    public interface Registration extends AutoCloseable {
        /** Removes the hook; doing so again does nothing. */
        @Override
        void close();
    }
}
