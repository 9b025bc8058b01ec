package dev.signals.engine.state;

import dev.signals.engine.objects.CallContext;
import org.jspecify.annotations.Nullable;

/** What a listener needs to know of the set that made it due. Most sets have none. */
final class Trigger {
    /** The chain of sets by listeners that led to this one, or null. */
    final @Nullable NestedSet cause;

    /** The setter's carried context, or null. */
    final @Nullable CallContext carried;

    /** The {@link ThreadContext#id} of the setter. */
    final int thread;

    private Trigger(@Nullable NestedSet cause, @Nullable CallContext carried, int thread) {
        this.cause = cause;
        this.carried = carried;
        this.thread = thread;
    }

    /** Describes a set that is about to be made, or throws if it is part of an endless cycle. */
    static @Nullable Trigger of(ThreadContext context, ValueNode target) {
        if (context.depth == 0) {
            return of(context, (NestedSet) null);
        }
        Run frame = context.frame();
        EffectNode effect = frame != null && frame.value instanceof EffectNode running ? running : null;
        return of(context, NestedSet.of(target, effect, context.cause));
    }

    /** Describes the start or the unblocking of a listener. */
    static @Nullable Trigger ofStart(ThreadContext context) {
        return of(context, context.cause);
    }

    private static @Nullable Trigger of(ThreadContext context, @Nullable NestedSet cause) {
        CallContext carried = CallContext.wrap(null) instanceof CallContext some && some.carriesContext() ? some : null;
        return cause == null && carried == null ? null : new Trigger(cause, carried, context.id);
    }
}
