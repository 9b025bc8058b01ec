package dev.signals.internal;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * What emits, closes and loops need to know of the state engine's work on the calling thread, so that other people's
 * code does not become part of an effect or a batch. The engine supplies the one subclass, which a program without
 * properties never loads.
 *
 * <p>A context and its thread hold each other only weakly, so a pool's thread does not keep the library's class loader
 * alive. While a context matters, a method on the thread's stack holds it.
 */
public abstract class StateContext extends WeakReference<Thread> {
    /** The bit of {@link #mode} that makes each property that is read an input of the running function. */
    public static final int TRACKING = 1;

    /** The bit of {@link #mode} that says that an observer's or an effect's own code is running. */
    public static final int IN_LISTENER = 2;

    /**
     * Contexts by thread id, which is faster than the thread-local. A cell never becomes null again, so a thread that finds
     * null in its cell has no context.
     */
    private static final @Nullable StateContext[] CACHE = new StateContext[1024];

    private static final ThreadLocal<WeakReference<StateContext>> OWN = new ThreadLocal<>();

    /** Spares the emits of a program without properties the look-up. A thread that has a context has set it itself. */
    private static boolean anyInstalled;

    /** Whose code is running, or 0 for anybody else's. It is a field because restoring it must need no stack. */
    public int mode;

    /** Creates the context of the calling thread. Call {@link #install} once it is complete. */
    protected StateContext() {
        super(Thread.currentThread());
    }

    /** The calling thread's context, or null if it has none. */
    public static @Nullable StateContext peek() {
        if (!anyInstalled) {
            return null;
        }
        Thread thread = Thread.currentThread();
        StateContext cached = CACHE[cellOf(thread)];
        return cached == null || cached.get() == thread ? cached : lookUp();
    }

    private static @Nullable StateContext lookUp() {
        WeakReference<StateContext> own = OWN.get();
        return own == null ? null : own.get();
    }

    @SuppressWarnings("deprecation") // Android has no threadId.
    private static int cellOf(Thread thread) {
        return (int) thread.getId() & (CACHE.length - 1);
    }

    /** Makes this the calling thread's context. */
    protected final void install() {
        anyInstalled = true;
        OWN.set(new WeakReference<>(this));
        int cell = cellOf(Thread.currentThread());
        StateContext other = CACHE[cell];
        if (other == null || other.get() == null) {
            CACHE[cell] = this;
        }
    }

    /**
     * Takes the calling thread out of its batch, effect and notification, as for a queued call under a nested loop.
     * Returns what puts it back, or null if it was in none.
     */
    public static @Nullable Runnable leave() {
        StateContext context = peek();
        return context == null ? null : context.leaveAll();
    }

    /** Runs other people's code, whose reads must not become inputs of the running function. */
    public static void runUntracked(Runnable action) {
        StateContext context = peek();
        if (context == null) {
            action.run();
            return;
        }
        int outer = context.mode;
        context.mode = 0;
        try {
            action.run();
        } finally {
            context.mode = outer;
        }
    }

    /** Does {@link #leave} for this context's thread. */
    protected abstract @Nullable Runnable leaveAll();

    /** Calls the listeners that a stack overflow has cut off, if there is room for them now. */
    public abstract void recoverFrom(StackOverflowError overflow);
}
