package dev.signals;

import dev.signals.engine.objects.CallContext;
import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Switches for seeing across a queue. They hold for the whole process, any thread may set them, and off they cost one read. */
public final class Diagnostics {
    private Diagnostics() {}

    /**
     * Makes an exception in a queued slot show, as suppressed traces, where the signal was emitted and where it was
     * connected, if this was on at the time. It costs a stack trace for each. The system property
     * {@code dev.signals.debug=true} turns it on from the start.
     *
     * @return whether it was on before
     */
    public static boolean setDebug(boolean on) {
        return CallContext.setDebug(on);
    }

    /**
     * Carries a thread's context, such as a logging MDC, to queued and blocking-queued slots. {@code get} is read at the
     * emit, and {@code set} is given that before the slot and the loop's own afterwards. Suspending slots and flows keep
     * their coroutine's context.
     *
     * @return what stops the carrying, for calls emitted from then on
     */
    public static <C extends @Nullable Object> Registration carryContext(
            Supplier<? extends C> get, Consumer<? super C> set) {
        Checks.notNull(set, "set");
        return Diagnostics.<C>carry(Checks.notNull(get, "get"), captured -> {
            C own = get.get();
            try {
                set.accept(captured);
            } catch (Throwable failure) {
                Failures.rethrow(Failures.attempt(failure, () -> set.accept(own)));
            }
            return () -> set.accept(own);
        });
    }

    private static <C extends @Nullable Object> Registration carry(
            Supplier<? extends C> get, Function<? super C, ? extends AutoCloseable> open) {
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
