package dev.signals.engine.state;

import dev.signals.internal.Headroom;
import dev.signals.internal.StateContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one thread is in the middle of: a batch, a function, or a round of listeners. Only that thread uses it. */
public final class ThreadContext extends StateContext {
    /** A set inside this many nested rounds defers its listeners, so that a chain of any length fits on the stack. */
    private static final int DEEPEST_NESTING = 32;

    /** How many frames must fit on the stack, beyond the usual headroom, before interrupted listeners are called again. */
    private static final int RECOVERY_FRAMES = 300;

    private static final AtomicInteger CREATED = new AtomicInteger();

    /** Identifies the thread in a lock. Storing a number needs no collector barrier, and keeps nothing alive. */
    final int id = Math.max(1, CREATED.incrementAndGet() & Integer.MAX_VALUE);

    /** Identifies the outermost round that is running, or else the next one. Its upper half is {@link #id}. */
    long round = (long) id << Integer.SIZE;

    long lastRound = round;

    /** How many rounds are nested on the stack. */
    int depth;

    /** The view in which functions are running, or else the idle one that the round may use again. */
    @Nullable
    View view;

    @Nullable
    Batch batch;

    /** The listeners to call when the round has finished its present list, or when the function has returned. */
    @Nullable
    DueList deferred;

    /** What the round's listeners have thrown. */
    @Nullable
    List<Throwable> failures;

    /** The nested set whose listener is running. */
    @Nullable
    NestedSet cause;

    /** The receiver of the listener that is running. */
    @Nullable
    ReceiverChannel channel;

    /** What the listener that is running has registered so far. */
    @Nullable
    Cleanups cleanups;

    /** The lists, and the single listener, that an overflow has cut off. */
    @Nullable
    DueList interrupted;

    @Nullable
    StateListener interruptedListener;

    private int evaluators = id << 16;

    private ThreadContext() {}

    static ThreadContext current() {
        StateContext context = peek();
        return context != null ? (ThreadContext) context : create();
    }

    private static ThreadContext create() {
        ThreadContext context = new ThreadContext();
        context.install();
        return context;
    }

    /** Runs a block whose reads do not become inputs of the running function. */
    public static <T extends @Nullable Object> T untracked(Supplier<? extends T> block) {
        ThreadContext context = current();
        int outer = context.mode;
        context.mode = outer & ~TRACKING;
        try {
            return block.get();
        } finally {
            context.mode = outer;
        }
    }

    int nextEvaluatorId() {
        return ++evaluators;
    }

    /** The frame of the function that is running, or null. */
    @Nullable
    Run frame() {
        return view == null ? null : view.frame;
    }

    /** The view, if an effect's own code is running in it. */
    @Nullable
    View effectView() {
        Run frame = frame();
        return frame != null && frame.value instanceof EffectNode ? view : null;
    }

    /** Begins the round's view for a listener. The caller holds the lock. */
    View beginView(Graph locked) {
        View own = view;
        if (own == null || own.graph != locked) {
            own = new View(this, locked);
            view = own;
        }
        own.begin();
        return own;
    }

    /** Whether a set calls its listeners itself. Inside an effect, or too deep in the stack, it defers them. */
    boolean mayNotify() {
        return depth < DEEPEST_NESTING && frame() == null;
    }

    DueList deferred() {
        if (deferred == null) {
            deferred = new DueList(0);
        }
        return deferred;
    }

    @Nullable
    DueList takeDeferred() {
        DueList due = deferred;
        deferred = null;
        return due;
    }

    /** The caller holds the listener's lock. */
    void defer(StateListener listener, @Nullable Trigger trigger) {
        listener.due = true;
        listener.trigger = trigger;
        deferred().add(listener);
    }

    /** Calls the deferred listeners, unless an enclosing round or read will. */
    void flush() {
        DueList due = deferred;
        if (due != null && depth == 0 && frame() == null) {
            deferred = null;
            Notifier.call(this, due);
        }
    }

    /** Runs an action when the thread's batch has ended, or now if it is in none. */
    void afterBatch(Runnable action) {
        if (batch == null) {
            action.run();
        } else {
            batch.afterwards(action);
        }
    }

    /** Keeps a listener's failure for the end of the round. */
    void fail(Throwable caught) {
        Throwable thrown = NestedSet.withoutWrapper(caught);
        if (cause != null && thrown instanceof StackOverflowError overflow) {
            cause.noteOverflow(overflow);
        }
        failures = failures != null ? failures : new ArrayList<>(2);
        failures.add(thrown);
    }

    /** Calls the listeners that an overflow has cut off, if the thread is in no round and has room. Returns what failed. */
    @Nullable
    Throwable recover() {
        return (interrupted == null && interruptedListener == null) || depth > 0 || frame() != null
                ? null
                : callInterrupted();
    }

    private @Nullable Throwable callInterrupted() {
        try {
            requireRoom(RECOVERY_FRAMES);
        } catch (StackOverflowError stillFull) {
            return null;
        }
        DueList all = new DueList(0);
        if (interruptedListener != null) {
            all.add(interruptedListener);
        }
        for (DueList list = interrupted; list != null; list = list.next) {
            for (StateListener listener = list.take(); listener != null; listener = list.take()) {
                all.add(listener);
            }
        }
        interrupted = null;
        interruptedListener = null;
        try {
            Notifier.call(this, all);
            return null;
        } catch (Throwable failure) {
            return failure;
        }
    }

    private static void requireRoom(int frames) {
        if (frames == 0) {
            Headroom.require();
        } else {
            requireRoom(frames - 1);
        }
    }

    @Override
    public void recoverFrom(StackOverflowError overflow) {
        Throwable failure = recover();
        if (failure != null && !(failure instanceof StackOverflowError)) {
            overflow.addSuppressed(failure);
        }
    }

    boolean isIdle() {
        return depth == 0 && batch == null && view == null && deferred == null;
    }

    @Override
    protected @Nullable Runnable leaveAll() {
        if (isIdle()) {
            return null;
        }
        Saved outer = new Saved();
        round = ++lastRound;
        depth = 0;
        return outer;
    }

    /** The work that a nested round or loop interrupts. Creating it clears that work from the context. */
    final class Saved implements Runnable {
        final @Nullable View view = ThreadContext.this.view;
        final @Nullable Batch batch = ThreadContext.this.batch;
        final @Nullable DueList deferred = ThreadContext.this.deferred;
        final @Nullable NestedSet cause = ThreadContext.this.cause;
        final @Nullable List<Throwable> failures = ThreadContext.this.failures;
        final @Nullable ReceiverChannel channel = ThreadContext.this.channel;
        final @Nullable Cleanups cleanups = ThreadContext.this.cleanups;
        final int mode = ThreadContext.this.mode;
        private final long round = ThreadContext.this.round;
        private final int depth = ThreadContext.this.depth;

        Saved() {
            ThreadContext context = ThreadContext.this;
            context.view = null;
            context.batch = null;
            context.deferred = null;
            context.cause = null;
            context.failures = null;
            context.cleanups = null;
            context.mode = 0;
        }

        /** Restores it after a nested loop. A round does the same by assignments, which need no stack. */
        @Override
        public void run() {
            ThreadContext context = ThreadContext.this;
            context.view = view;
            context.batch = batch;
            context.deferred = deferred;
            context.cause = cause;
            context.failures = failures;
            context.channel = channel;
            context.cleanups = cleanups;
            context.mode = mode;
            context.round = round;
            context.depth = depth;
        }
    }
}
