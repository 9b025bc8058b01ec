package dev.signals.engine.state;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The writes that one thread holds back until its outermost {@code batch} block ends. */
public final class Batch {
    /** After this many failed commits, plain sets stop comparing, so that a busy setter cannot starve the batch. */
    private static final int COMPARED_ATTEMPTS = 3;

    private final IdentityHashMap<SourceNode, Entry> entries = new IdentityHashMap<>(4);
    private @Nullable Entry first;
    private @Nullable Entry last;
    private @Nullable PrivateResults drafts;
    private @Nullable List<Runnable> afterwards;
    private @Nullable Throwable failure;

    private Batch() {}

    /** Runs a block in the thread's batch, or in a new one that it commits when the block returns or throws. */
    public static void run(Runnable block) {
        ThreadContext context = ThreadContext.get();
        if (context.batch != null) {
            block.run();
            return;
        }
        Batch batch = new Batch();
        ReactionList due;
        context.batch = batch;
        try {
            batch.attempt(block);
            due = batch.commit(context);
        } finally {
            context.batch = null;
        }
        if (due != null) {
            batch.attempt(() -> context.propagate(due));
        }
        if (batch.afterwards != null) {
            batch.afterwards.forEach(batch::attempt);
        }
        Failures.rethrow(batch.failure);
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (Throwable thrown) {
            failure = Failures.add(failure, thrown);
        }
    }

    boolean hasWrites() {
        return first != null;
    }

    PrivateResults drafts() {
        if (drafts == null) {
            drafts = new PrivateResults();
        }
        return drafts;
    }

    void afterwards(Runnable action) {
        if (afterwards == null) {
            afterwards = new ArrayList<>();
        }
        afterwards.add(action);
    }

    /** The value that this batch has written to a source, or else the given one. */
    @Nullable
    Object writtenOr(SourceNode source, @Nullable Object otherwise) {
        Entry entry = entries.get(source);
        return entry == null ? otherwise : entry.value;
    }

    /** Records a set, or an update if there is a function, and returns the value that the source now has in the batch. */
    @Nullable
    Object write(
            SourceNode source,
            @Nullable Object value,
            @Nullable UnaryOperator<@Nullable Object> function,
            @Nullable BindingPath path) {
        Entry known = entries.get(source);
        Object base = known == null ? source.committed() : known.base;
        Object present = known == null ? base : known.value;
        Object next = function == null ? value : function.apply(present);
        // An equal value is replaced by the object that results have seen, since they compare by identity.
        if (Objects.equals(present, next)) {
            next = present;
        } else if (base != present && Objects.equals(base, next)) {
            next = base;
        }
        Entry entry = entries.computeIfAbsent(source, unused -> append(new Entry(source, base)));
        entry.value = next;
        entry.path = path;
        entry.compared = false;
        if (function == null) {
            entry.updates = null;
        } else if (entry.updates != null) {
            entry.updates.add(function);
        }
        if (drafts != null && next != present) {
            drafts.invalidate();
        }
        return next;
    }

    private Entry append(Entry entry) {
        if (last == null) {
            first = entry;
        } else {
            last.next = entry;
        }
        last = entry;
        return entry;
    }

    private @Nullable ReactionList commit(ThreadContext context) {
        Entry head = first;
        if (head == null) {
            return null;
        }
        EvaluationFrame effect = context.frame();
        if (drafts != null) {
            drafts.offerToNodes();
            if (effect != null && effect.node instanceof EffectNode running) {
                running.checkAgain();
            }
        }
        ReactionList due = null;
        for (int attempts = 0; due == null; attempts++) {
            for (Entry entry = head; entry != null; entry = (Entry) entry.next) {
                prepare(entry, attempts >= COMPARED_ATTEMPTS);
            }
            due = Commit.apply(context, head, null);
        }
        for (PendingWrite write = head; effect != null && write != null; write = write.next) {
            Objects.requireNonNull(context.view).showOwnWrite(write.source, write.value);
        }
        return due;
    }

    /** Compares an entry with its source, after running its updates again if another thread has written first. */
    private void prepare(Entry entry, boolean force) {
        long revision = entry.source.stamp();
        Object present = entry.source.committed();
        if (force && entry.updates == null && entry.changes) {
            entry.expectedRevision = PendingWrite.ANY_REVISION;
            return;
        }
        if (entry.compared && revision == entry.expectedRevision) {
            return;
        }
        try {
            if (entry.updates != null && present != entry.base) {
                Object value = present;
                for (UnaryOperator<@Nullable Object> update : new ArrayList<>(entry.updates)) {
                    value = update.apply(value);
                }
                entry.base = present;
                entry.value = value;
            }
            entry.changes = !Objects.equals(present, entry.value);
        } catch (Throwable thrown) {
            // As outside a batch, the property keeps its value and the caller gets the failure.
            failure = Failures.add(failure, thrown);
            entry.updates = new ArrayList<>();
            entry.base = present;
            entry.value = present;
            entry.changes = false;
        }
        entry.expectedRevision = revision;
        entry.compared = true;
    }

    private static final class Entry extends PendingWrite {
        /** The committed value that the updates started from. */
        @Nullable
        Object base;

        /** The functions that lead from the base to the value, or null once a set has made the base irrelevant. */
        @Nullable
        List<UnaryOperator<@Nullable Object>> updates = new ArrayList<>();

        boolean compared;

        Entry(SourceNode source, @Nullable Object base) {
            super(source);
            this.base = base;
        }
    }
}
