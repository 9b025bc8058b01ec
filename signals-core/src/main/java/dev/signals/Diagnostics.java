package dev.signals;

import dev.signals.internal.Checks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Switches for seeing across a queue. They hold for the whole process, any thread may set them, and off they cost one read. */
public final class Diagnostics {
    private static final List<Carrier> CARRIERS = new ArrayList<>();

    private static volatile boolean debug = Boolean.getBoolean("dev.signals.debug");

    /** Null while neither debugging nor a carrier is on. */
    static volatile @Nullable List<Carrier> carriersIfActive = debug ? Collections.emptyList() : null;

    private Diagnostics() {}

    /**
     * Makes an exception in a queued slot show, as suppressed traces, where the signal was emitted and where it was
     * connected, if this was on at the time. It costs a stack trace for each. The system property
     * {@code dev.signals.debug=true} turns it on from the start.
     *
     * @return whether it was on before
     */
    public static boolean setDebug(boolean on) {
        synchronized (CARRIERS) {
            boolean was = debug;
            debug = on;
            publish();
            return was;
        }
    }

    /**
     * Carries a thread's context, such as a logging MDC, to queued and blocking-queued slots. {@code get} is read at the
     * emit, and {@code set} is given that before the slot and the loop's own afterwards. Suspending slots and flows keep
     * their coroutine's context.
     *
     * @return what stops the carrying, for calls emitted from then on
     */
    @SuppressWarnings("unchecked")
    public static <C extends @Nullable Object> Registration carryContext(
            Supplier<? extends C> get, Consumer<? super C> set) {
        Carrier carrier = new Carrier(Checks.notNull(get, "get"), (Consumer<Object>) Checks.notNull(set, "set"));
        synchronized (CARRIERS) {
            CARRIERS.add(carrier);
            publish();
        }
        return () -> {
            synchronized (CARRIERS) {
                CARRIERS.remove(carrier);
                publish();
            }
        };
    }

    private static void publish() {
        carriersIfActive = debug || !CARRIERS.isEmpty() ? new ArrayList<>(CARRIERS) : null;
    }

    static @Nullable Throwable site(String label) {
        return debug ? new Site(label + ", on thread '" + Thread.currentThread().getName() + "'") : null;
    }

    /** A hook that is installed until it is closed. */
    public interface Registration extends AutoCloseable {
        /** Removes the hook; doing so again does nothing. */
        @Override
        void close();
    }

    static final class Carrier {
        private final Supplier<?> get;
        private final Consumer<@Nullable Object> set;

        Carrier(Supplier<?> get, Consumer<@Nullable Object> set) {
            this.get = get;
            this.set = set;
        }

        @Nullable
        Object get() {
            return get.get();
        }

        void set(@Nullable Object context) {
            set.accept(context);
        }
    }

    private static final class Site extends Exception {
        Site(String message) {
            super(message);
        }
    }
}
