package dev.signals.loop.internal;

import dev.signals.internal.Platform;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What one thread is inside: its innermost loop, and a stack of marks for the slots that it runs.
 *
 * <p>Only the owner writes, with plain writes. A popped mark stays in its cell, so calling the same slot again writes
 * no reference and meets no collector barrier; marks must therefore hold nothing strongly. The thread itself holds this
 * object only weakly, so a pool's thread does not keep the library's class loader alive.
 */
public final class ThreadState {
    private static final ThreadLocal<WeakReference<ThreadState>> OWN = new ThreadLocal<>();
    private static final Set<Reference<? extends ThreadState>> ALL = ConcurrentHashMap.newKeySet();
    private static final ReferenceQueue<ThreadState> GONE = new ReferenceQueue<>();

    // Keeps depth, written at every call, off the cache lines of objects that emitters read.
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private int p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13;

    /** Restored by assignment, since a call could overflow the stack. */
    public int depth;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private int q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13;

    private final Thread thread = Thread.currentThread();
    private @Nullable Object[] marks = new Object[4];

    @Nullable
    LoopCore loop;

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

    /** Pushes a mark, and returns the depth to restore. */
    public int push(Object mark) {
        int at = depth;
        if (at == marks.length) {
            marks = Arrays.copyOf(marks, at * 2);
        }
        if (marks[at] != mark) {
            marks[at] = mark;
        }
        depth = at + 1;
        return at;
    }

    public @Nullable Object markAt(int index) {
        return marks[index];
    }

    /** A thread other than {@code except} that has the mark pushed. Exact after {@link Platform#fenceAllThreads}. */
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
        @Nullable Object[] seen = marks;
        for (int i = Math.min(depth, seen.length) - 1; i >= 0; i--) {
            if (seen[i] == mark) {
                return true;
            }
        }
        return false;
    }
}
