package dev.signals.engine.state;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Copies the latest value of one property to another, when the first one's change signal asks for it.
 *
 * <p>A value is stored with its {@link BindingPath}, so an echo is recognised on whichever thread and however late it comes.
 * A copy is stored only while its source still has the value that was read. So when both sides of a two-way binding
 * are set at once, one copy wins, the other is then an echo, and the two end equal.
 */
public final class PropertyBinding {
    private final StateNode source;
    private final SourceNode target;
    private final Function<@Nullable Object, @Nullable Object> convert;
    private final Object sourceKey;
    private final Object targetKey;

    /** Creates a binding, which does nothing until it is asked to copy. */
    public PropertyBinding(StateNode source, SourceNode target, Function<@Nullable Object, @Nullable Object> convert) {
        this.source = source;
        this.target = target;
        this.convert = convert;
        this.sourceKey = source instanceof SourceNode mutable ? mutable.pathKey() : new Object();
        this.targetKey = target.pathKey();
    }

    /** One read of the source. */
    final class Copy {
        final BindingPath path;
        private final long stamp;

        Copy(BindingPath path, long stamp) {
            this.path = path;
            this.stamp = stamp;
        }

        /** Called with the target locked. A computed cannot be checked there, and emits again if need be. */
        boolean isCurrent() {
            return !(source instanceof SourceNode mutable) || mutable.isStillAt(stamp);
        }
    }

    /** Makes the first copy, wherever the source's value came from. Inside a batch it copies what the batch sees. */
    public void copyFirst() {
        ThreadContext context = ThreadContext.get();
        Batch batch = context.batch;
        if (batch == null) {
            copy(false);
            return;
        }
        Object seen = ThreadContext.<@Nullable Object>untracked(source::get);
        if (source != target) {
            write(seen, new Copy(new BindingPath(sourceKey, null), 0));
        }
        batch.afterwards(() -> {
            if (source.committed() != seen) {
                copy(true);
            } else if (source instanceof ComputedNode computed) {
                computed.emitUnlessStill(seen);
            }
        });
    }

    /** Copies after a change of the source, unless that change came from the target. */
    public void copyChange() {
        copy(true);
    }

    private void copy(boolean skipEcho) {
        for (int attempts = 0; ; attempts++) {
            long stamp = source.stamp();
            Object seen = source.committed();
            if (seen instanceof KeptException && (skipEcho || attempts > 0)) {
                return; // The computed reports its own failure.
            }
            BindingPath before = skipEcho && source instanceof SourceNode mutable ? mutable.path() : null;
            BindingPath path = new BindingPath(sourceKey, before);
            if (path.contains(targetKey)) {
                return;
            }
            if (write(KeptException.unwrap(seen), new Copy(path, stamp))) {
                if (source instanceof ComputedNode computed) {
                    computed.emitUnlessStill(seen);
                }
                return;
            }
            Backoff.pause(attempts);
        }
    }

    private boolean write(@Nullable Object value, Copy copy) {
        return target.trySet(ThreadContext.<@Nullable Object>untracked(() -> convert.apply(value)), copy);
    }
}
