package dev.signals;

import dev.signals.engine.objects.CallContext;
import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Switches that carry a stack trace or a logging context from an emit to the slots that it queues.
 *
 * <pre>{@code
 * Diagnostics.carryContext(MDC::getCopyOfContextMap, MDC::setContextMap);
 * Diagnostics.carryScopedContext(Context::current, Context::makeCurrent); // OpenTelemetry
 * }</pre>
 *
 * <p>They hold for the whole process, and any thread may set them. While all are off, they cost a queued call one read.
 */
public final class Diagnostics {
    private Diagnostics() {}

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
