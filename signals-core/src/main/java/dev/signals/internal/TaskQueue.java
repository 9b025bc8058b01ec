package dev.signals.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free queue with many producers and one consumer, which can be closed, limited, and searched by any thread.
 *
 * <p>Each cell goes from null to a task to {@code TAKEN}, and no empty cell comes before a filled one. A producer claims
 * and fills a cell with one compare-and-set. Queues that claim first and fill later, as JCTools' do, leave their consumer
 * spinning for ever if a {@link StackOverflowError} comes in between, as it can in an endless cycle of slots.
 *
 * <p>{@link #close} fills the next cell with {@code END} in the same way, so every offer comes either before or after it.
 * The compare-and-set is also the fence that a producer needs before it checks for a sleeping consumer. Chunks of cells
 * are never reused, so a drained queue keeps only its last chunk.
 */
public final class TaskQueue {
    /** What became of an offer. */
    public enum Offer {
        ACCEPTED,
        CLOSED,
        FULL
    }

    private static final int FIRST_CHUNK = 8;
    private static final int LARGEST_CHUNK = 1024;
    private static final Object TAKEN = new Object();
    private static final Object END = new Object();

    private static final AtomicLongFieldUpdater<TaskQueue> TAIL_HINT =
            AtomicLongFieldUpdater.newUpdater(TaskQueue.class, "tailHint");
    private static final AtomicLongFieldUpdater<TaskQueue> HEAD =
            AtomicLongFieldUpdater.newUpdater(TaskQueue.class, "head");
    private static final AtomicLongFieldUpdater<TaskQueue> HOLES =
            AtomicLongFieldUpdater.newUpdater(TaskQueue.class, "holes");
    private static final AtomicReferenceFieldUpdater<Chunk, Chunk> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Chunk.class, Chunk.class, "next");

    // The JVM keeps longs together and in order, so the padding gives producers and consumer a cache line each.
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long p1, p2, p3, p4, p5, p6;

    /** At or before the first empty cell. Racing producers may move it backwards. */
    private volatile long tailHint;

    /** Positions below this are within the limit, so producers seldom read the consumer's cache line. */
    private volatile long ceiling;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long q1, q2, q3, q4, q5, q6, q7;

    private volatile long head;

    /** The number of cells ahead of the consumer whose task {@link #removeIf} has taken. */
    private volatile long holes;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long r1, r2, r3, r4, r5, r6, r7;

    private volatile Chunk tailChunk = new Chunk(0, FIRST_CHUNK);
    private volatile Chunk headChunk = tailChunk;
    private volatile int limit;
    private volatile boolean closed;

    public TaskQueue(int limit) {
        this.limit = limit;
    }

    public int limit() {
        return limit;
    }

    public void setLimit(int limit) {
        this.limit = limit;
        ceiling = 0;
    }

    /** Adds a task. With {@code limited} false, the limit does not apply. */
    public Offer offer(Object task, boolean limited) {
        Chunk chunk = tailChunk;
        long position = Math.max(tailHint, chunk.base);
        while (true) {
            long index = position - chunk.base;
            if (index >= chunk.length()) {
                chunk = grow(chunk);
                continue;
            }
            Object seen = chunk.get((int) index);
            if (seen == END) {
                return Offer.CLOSED;
            } else if (seen != null) {
                position++;
            } else if (limited && position >= ceiling && isFullAt(position)) {
                return Offer.FULL;
            } else if (chunk.compareAndSet((int) index, null, task)) {
                TAIL_HINT.lazySet(this, task == END ? position : position + 1);
                return Offer.ACCEPTED;
            }
        }
    }

    private boolean isFullAt(long position) {
        int most = limit;
        long first = head;
        ceiling = first + most;
        if (limit != most) {
            ceiling = 0; // A racing setLimit must win.
        }
        return position - first - holes >= most;
    }

    private Chunk grow(Chunk full) {
        if (full.next == null) {
            Chunk fresh = new Chunk(full.base + full.length(), Math.min(LARGEST_CHUNK, full.length() * 2));
            NEXT.compareAndSet(full, null, fresh);
        }
        Chunk next = Objects.requireNonNull(full.next);
        if (tailChunk == full) {
            tailChunk = next;
        }
        return next;
    }

    /** Refuses every later offer. What was accepted stays. */
    public void close() {
        offer(END, false);
        closed = true;
    }

    public boolean isClosed() {
        return closed;
    }

    /** Takes the next task. For the consumer alone. */
    public @Nullable Object poll() {
        return pollBefore(Long.MAX_VALUE);
    }

    /** Takes the next task if its position is before {@code end}. For the consumer alone. */
    public @Nullable Object pollBefore(long end) {
        Chunk chunk = headChunk;
        for (long position = head; position < end; position++) {
            if (position - chunk.base == chunk.length()) {
                chunk = chunk.next;
                if (chunk == null) {
                    return null;
                }
                headChunk = chunk;
            }
            int index = (int) (position - chunk.base);
            Object task = chunk.get(index);
            if (task == null || task == END) {
                return null;
            }
            boolean mine = task != TAKEN && chunk.compareAndSet(index, task, TAKEN);
            HEAD.lazySet(this, position + 1);
            if (mine) {
                return task;
            }
            HOLES.decrementAndGet(this);
        }
        return null;
    }

    /**
     * Like {@link #poll}, without its compare-and-set, for a queue whose tasks are removed only to be discarded. A task
     * that {@link #remove} takes at the same moment may go to both.
     *
     * @param fenced whether producers must be able to see the room that this makes before the caller's next volatile read
     */
    public @Nullable Object pollUnshared(boolean fenced) {
        Chunk chunk = headChunk;
        long position = head;
        int index = (int) (position - chunk.base);
        Object task = index < chunk.length() ? chunk.get(index) : TAKEN;
        if (task == null || task == END) {
            return null;
        } else if (task == TAKEN) {
            task = poll(); // The end of a chunk, or a removed task.
        } else {
            chunk.lazySet(index, TAKEN);
            HEAD.lazySet(this, position + 1);
        }
        if (fenced) {
            HEAD.set(this, headPosition());
        }
        return task;
    }

    /** Whether the consumer has a filled cell ahead. Unlike {@link #size}, it does not read the producers' cache line. */
    public boolean hasNext() {
        Object next = cell(headChunk, head);
        return next != null && next != END;
    }

    /** The position of the next task to be taken. */
    public long headPosition() {
        return head;
    }

    /** The position that the next accepted task gets. */
    public long tailPosition() {
        Chunk chunk = tailChunk;
        long position = Math.max(tailHint, chunk.base);
        for (Object seen = cell(chunk, position); seen != null && seen != END; seen = cell(chunk, position)) {
            position++;
        }
        return position;
    }

    private static @Nullable Object cell(Chunk from, long position) {
        for (Chunk chunk = from; chunk != null; chunk = chunk.next) {
            if (position - chunk.base < chunk.length()) {
                return chunk.get((int) (position - chunk.base));
            }
        }
        return null;
    }

    /** The number of tasks waiting; exact when nobody is using the queue. */
    public int size() {
        long tail = tailPosition();
        return (int) Math.min(Integer.MAX_VALUE, Math.max(0, tail - head - holes));
    }

    /** Takes out the waiting tasks that match, in order. Any thread may; each task goes to one taker. */
    public List<Object> removeIf(Predicate<Object> filter) {
        return remove(Integer.MAX_VALUE, filter);
    }

    /** Like {@link #removeIf}, but takes at most {@code most} tasks. */
    public List<Object> remove(int most, Predicate<Object> filter) {
        List<Object> removed = new ArrayList<>();
        Chunk chunk = headChunk;
        long end = tailPosition();
        for (long position = Math.max(head, chunk.base); position < end && removed.size() < most; position++) {
            while (position - chunk.base >= chunk.length()) {
                chunk = Objects.requireNonNull(chunk.next);
            }
            int index = (int) (position - chunk.base);
            Object task = chunk.get(index);
            if (task != TAKEN && filter.test(task) && chunk.compareAndSet(index, task, TAKEN)) {
                HOLES.incrementAndGet(this);
                removed.add(task);
            }
        }
        return removed;
    }

    /** Shows each waiting task to {@code visitor}, in order. */
    public void forEach(Consumer<Object> visitor) {
        removeIf(task -> {
            visitor.accept(task);
            return false;
        });
    }

    private static final class Chunk extends AtomicReferenceArray<Object> {
        final long base;
        volatile @Nullable Chunk next;

        Chunk(long base, int length) {
            super(length);
            this.base = base;
        }
    }
}
