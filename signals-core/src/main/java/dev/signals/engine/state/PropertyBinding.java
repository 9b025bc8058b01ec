package dev.signals.engine.state;

import dev.signals.ConnectionType;
import dev.signals.Slot;
import dev.signals.engine.connections.Link;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.StateContext;
import dev.signals.spi.Named;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The slot that copies the latest value of one property to another, when the first one's change signal asks for it.
 *
 * <p>A value is stored with its {@link BindingPath}, so an echo is recognised on whichever thread and however late it comes.
 * A copy is stored only while its source still has the value that was read. So when both sides of a two-way binding are set
 * at once, one copy wins, the other is then an echo, and the two end equal. In a longer ring, a change may come back to
 * find that an older one has overwritten it; it is then copied after all, so the ring ends on the newest.
 */
@SuppressWarnings("serial") // A slot is serialisable only so that its lambda can be recognised.
public final class PropertyBinding implements Slot<@Nullable Object>, Named {
    final ValueNode source;

    private final ValueNode target;
    private final SourceNode written;
    private final ConnectionType type;
    private final Function<@Nullable Object, @Nullable Object> convert;

    /** What a batch has copied already, and the number of the change that will bring it; or null. */
    private volatile @Nullable Ignored ignored;

    /** Creates a binding to a property that can be set. It does nothing until it is asked to copy. */
    public PropertyBinding(
            ValueNode source,
            ValueNode target,
            ConnectionType type,
            Function<@Nullable Object, @Nullable Object> convert) {
        this.source = source;
        this.target = target;
        this.written = Objects.requireNonNull(target.source());
        this.type = type;
        this.convert = convert;
        written.bound = true;
        Graph locked = Graph.join(source.graph, target.graph).lock();
        locked.hasBindings = true;
        locked.holder = 0;
    }

    /** Adds the bindings that an emit of the signal would run on this thread. */
    static void addDirect(ChangeSignal signal, List<PropertyBinding> found) {
        if (signal.node.root().hasBindings) {
            for (Link link : signal.links()) {
                if (link.original() instanceof PropertyBinding binding
                        && binding.isDirect()
                        && !link.connection().isBlocked()) {
                    found.add(binding);
                }
            }
        }
    }

    private boolean isDirect() {
        ObjectNode owner = target.owner();
        ObjectAffinity affinity = owner == null || type == ConnectionType.DIRECT ? null : owner.affinity();
        return type != ConnectionType.QUEUED && (affinity == null || affinity.core.isCurrent());
    }

    /** Makes the first copy, wherever the source's value came from. Inside a batch it copies what the batch sees. */
    public void copyFirst() {
        Batch batch = ThreadContext.current().batch;
        if (batch == null) {
            copy(true);
            return;
        }
        Object seen = ThreadContext.<@Nullable Object>untracked(source::get);
        SourceNode read = source.source();
        write(seen, new Copy(new BindingPath(source.key(), null, read == null ? 0 : batch.setAt(read)), 0), batch);
        batch.noteCopy(this, seen);
        batch.afterwards(() -> {
            long markedAt = source.markedAt;
            Object now = readCommitted();
            if (!source.same(batch.lastCopy(this), now) || !isFollowed(now, markedAt)) {
                copy(false);
            }
        });
    }

    @Override
    public void accept(@Nullable Object emitted) {
        Ignored known = ignored;
        if (known != null) {
            ignored = null;
        }
        if (known == null || known.change != changeCount() || !source.same(known.value, emitted)) {
            copy(false);
        }
    }

    /** Copies inside a batch, unless the source is a computed whose value has not changed. */
    void copyInBatch(Batch batch) {
        Object seen = ThreadContext.<@Nullable Object>untracked(source::get);
        if (source instanceof SourceNode || !source.same(valueBefore(batch), seen)) {
            SourceNode read = source.source();
            BindingPath path = read == null ? pathAfter(null, 0) : pathAfter(batch.pathOf(read), batch.setAt(read));
            write(seen, new Copy(path, 0), batch);
            batch.noteCopy(this, seen);
        }
    }

    /** The last value that this batch has copied, or an earlier one whose emit is still to come, or else the last emitted. */
    private @Nullable Object valueBefore(Batch batch) {
        Object copied = batch.lastCopy(this);
        Ignored known = ignored;
        ChangeSignal.Emitter emitter = Objects.requireNonNull(source.signal).emitter;
        if (copied != ValueNode.NONE || emitter == null) {
            return copied;
        }
        return known != null && known.change > changeCount() ? known.value : emitter.last;
    }

    /** Notes what a batch has copied, under the lock of its commit. */
    void noteCopy(@Nullable Object value) {
        ChangeSignal.Emitter emitter = Objects.requireNonNull(source.signal).emitter;
        if (emitter != null && source instanceof ComputedNode) {
            emitter.noteRead(value);
        }
        ignored = new Ignored(value, changeCount() + 1);
    }

    private long changeCount() {
        return Objects.requireNonNull(source.signal).changes;
    }

    private BindingPath pathAfter(@Nullable BindingPath before, long setAt) {
        return new BindingPath(source.key(), before, before == null ? setAt : before.origin);
    }

    private void copy(boolean first) {
        SourceNode read = source.source();
        for (boolean retry = false; ; retry = true) {
            BindingPath before;
            long setAt;
            Graph locked = source.graph.lock();
            before = read == null || (first && !retry) ? null : read.path;
            setAt = read == null ? locked.version : read.markedAt;
            long markedAt = source.markedAt;
            locked.holder = 0;

            Object seen = readCommitted();
            if (seen instanceof Failure && (!first || retry)) {
                return; // The computed reports its own failure.
            }
            if (write(Failure.unwrap(seen), new Copy(pathAfter(before, setAt), setAt), null)
                    && isFollowed(seen, markedAt)) {
                return;
            }
        }
    }

    /** Whether an emit is sure to come if the source leaves a value that has been copied. */
    private boolean isFollowed(@Nullable Object seen, long markedAt) {
        return source instanceof SourceNode
                || Objects.requireNonNull(source.signal).noteRead(seen, markedAt);
    }

    /** The source's latest value or {@link Failure}, even inside an effect. */
    private @Nullable Object readCommitted() {
        Runnable back = ThreadContext.current().frame() == null ? null : StateContext.leave();
        try {
            return source.get();
        } catch (Throwable thrown) {
            return new Failure(thrown);
        } finally {
            if (back != null) {
                back.run();
            }
        }
    }

    /** Returns false if the source has changed since it was read. */
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private boolean write(@Nullable Object seen, Copy copy, @Nullable Batch batch) {
        UnaryOperator<@Nullable Object> update = target.lift(old ->
                isEcho(copy.path, batch) ? old : ThreadContext.<@Nullable Object>untracked(() -> convert.apply(seen)));
        return written.change(null, update, copy) != ValueNode.NONE;
    }

    /** Whether a change has been at the target already, and no older one has overwritten it there. */
    private boolean isEcho(BindingPath path, @Nullable Batch batch) {
        BindingPath held = batch == null ? written.path : batch.pathOf(written);
        long heldSince = held != null ? held.origin : batch == null ? written.markedAt : batch.setAt(written);
        return path.origin <= heldSince && path.contains(target.key());
    }

    @Override
    public String toString() {
        return "a binding";
    }

    /** One read of the source, and the commit that stores its conversion. */
    final class Copy implements Commit.Change {
        final BindingPath path;
        private final long setAt;

        Copy(BindingPath path, long setAt) {
            this.path = path;
            this.setAt = setAt;
        }

        /** A computed cannot be checked under the lock, and emits again if need be. */
        boolean isCurrent() {
            SourceNode read = source.source();
            return read == null || read.markedAt == setAt;
        }

        @Override
        public boolean apply(
                ThreadContext context,
                Graph locked,
                @Nullable Object expected,
                @Nullable Object next,
                @Nullable Trigger trigger,
                @Nullable DueList due) {
            return isCurrent() && written.replace(context, locked, expected, next, path, trigger, due);
        }
    }

    private static final class Ignored {
        final @Nullable Object value;
        final long change;

        Ignored(@Nullable Object value, long change) {
            this.value = value;
            this.change = change;
        }
    }
}
