package dev.signals.loop.internal;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * What one thread is running: its innermost loop, and a stack with one mark for each slot that it is inside.
 *
 * <p>Only that thread writes. A popped mark stays in its cell, so that calling the same slot again stores no reference
 * and so skips the garbage collector's write barrier. Marks must therefore hold nothing strongly. The thread itself holds this
 * object only weakly, so a pool's thread does not keep the library's class loader alive.
 */
public final class ThreadState {
    private static final ThreadLocal<WeakReference<ThreadState>> OWN = new ThreadLocal<>();
    private static final Set<Reference<? extends ThreadState>> ALL = ConcurrentHashMap.newKeySet();
    private static final ReferenceQueue<ThreadState> GONE = new ReferenceQueue<>();

    private static final AtomicIntegerFieldUpdater<ThreadState> DEPTH =
            AtomicIntegerFieldUpdater.newUpdater(ThreadState.class, "depth");

    // Keeps depth, written at every call, off the cache lines of objects that emitters read.
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private int p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13;

    private volatile int depth;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private int q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13;

    private final Thread thread = Thread.currentThread();
    private volatile AtomicReferenceArray<@Nullable Object> marks = new AtomicReferenceArray<>(4);

    @Nullable
    LoopCore loop;

    /** The innermost task that was posted to an object and is running. Only the thread itself reads it. */
    public @Nullable Object postedTask;

    /** How many turns of lanes on executors the thread is inside, apart from those that run inline. */
    int turns;

    /** On a worker of a {@code ForkJoinPool}, when its lanes last let the pool's other tasks go first. */
    long yieldedAt = System.nanoTime();

    private ThreadState() {}

    public static ThreadState get() {
        ThreadState state = peek();
        return state != null ? state : create();
    }

    public static @Nullable ThreadState peek() {
        WeakReference<ThreadState> own = OWN.get();
        return own == null ? null : own.get();
    }

    private static ThreadState create() {
        for (Reference<? extends ThreadState> gone = GONE.poll(); gone != null; gone = GONE.poll()) {
            ALL.remove(gone);
        }
        ThreadState state = new ThreadState();
        WeakReference<ThreadState> reference = new WeakReference<>(state, GONE);
        ALL.add(reference);
        OWN.set(reference);
        return state;
    }

    /** Pushes a mark, and returns the depth to restore. It is a volatile write, so the caller's next read stays after it. */
    public int push(Object mark) {
        int at = depth;
        AtomicReferenceArray<@Nullable Object> cells = marks;
        if (at == cells.length()) {
            cells = grow();
        }
        if (cells.get(at) != mark) {
            cells.lazySet(at, mark);
        }
        depth = at + 1;
        return at;
    }

    private AtomicReferenceArray<@Nullable Object> grow() {
        AtomicReferenceArray<@Nullable Object> larger = new AtomicReferenceArray<>(marks.length() * 2);
        for (int i = 0; i < marks.length(); i++) {
            larger.lazySet(i, marks.get(i));
        }
        marks = larger;
        return larger;
    }

    /** Pops marks. Whoever sees the new depth also sees what the slot wrote. */
    public void popTo(int restored) {
        DEPTH.lazySet(this, restored);
    }

    public int depth() {
        return depth;
    }

    public @Nullable Object markAt(int index) {
        return marks.get(index);
    }

    /** A thread other than {@code except} that has the mark pushed. */
    public static @Nullable Thread findInside(Object mark, Thread except) {
        for (Reference<? extends ThreadState> reference : ALL) {
            ThreadState state = reference.get();
            if (state != null && state.thread != except && state.isInside(mark)) {
                return state.thread;
            }
        }
        return null;
    }

    private boolean isInside(Object mark) {
        for (int i = depth - 1; i >= 0; i--) {
            if (marks.get(i) == mark) {
                return true;
            }
        }
        return false;
    }
}
