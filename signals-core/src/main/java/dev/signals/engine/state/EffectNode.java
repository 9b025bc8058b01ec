package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.internal.Failures;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The node of an effect. Nothing reads it, and only the thread that is reacting for it evaluates it. */
public final class EffectNode extends DerivedNode {
    private final Action action;
    private final EffectListener listener = new EffectListener();

    private EffectNode(Action action) {
        super(null, action);
        this.action = action;
    }

    /** Runs an action now and whenever what it read changes, on the receiver's loop if there is one. */
    public static Connection start(@Nullable ReceiverChannel receiver, Runnable action) {
        EffectNode effect = new EffectNode(new Action(action));
        if (receiver != null) {
            effect.listener.connect(receiver, effect, effect.listener, action);
        }
        return effect.listener.open();
    }

    @Override
    boolean isDue() {
        return super.isDue() && listener.isActive();
    }

    @Override
    void react(ThreadContext context, ReactionList round) {
        ReceiverScheduler scheduler = listener.scheduler;
        if (scheduler == null) {
            super.react(context, round);
        } else if (isDue()) {
            scheduler.dispatch(context, round);
        }
    }

    @Override
    @Nullable
    Object peek(ReadView view) {
        return Evaluator.STALE;
    }

    @Override
    @Nullable
    Object publish(ReadView view, RunResult fresh) {
        if (view.isolatedDrafts() != null) {
            requested = true; // The computeds that it read are only drafts, so check them again in a shared view.
        }
        // The version is 0 because the effect may have moved its view on. Only the inputs' marks count for it.
        if (!listener.isEnded()) {
            replaceResult(result, fresh.with(null, 0));
        }
        return null;
    }

    @Override
    void deliver(ThreadContext context, @Nullable Object value, long version) {
        Throwable failure = action.failure;
        action.failure = null;
        Failures.rethrow(failure);
    }

    /** Notes a set by the running action. If that changed an input, it is the cause of the next run. */
    void noteOwnSet(@Nullable NestedSet set) {
        setCause(set);
    }

    /** Notes that the action has read computeds inside a batch, whose shared results may be missing or stale. */
    void checkAgain() {
        requested = true;
    }

    @Override
    public @Nullable Object get() {
        throw new UnsupportedOperationException("An effect has no value");
    }

    @Override
    @Nullable
    Object committed() {
        return get();
    }

    /** The effect's handle. */
    public StateListener listener() {
        return listener;
    }

    @Override
    public String toString() {
        return listener.toString();
    }

    /** Holds back whatever the action throws, an {@code Error} too, so that the inputs that it read are still kept. */
    private static final class Action implements Supplier<@Nullable Object> {
        volatile @Nullable Runnable runnable;

        @Nullable
        Throwable failure;

        Action(Runnable runnable) {
            this.runnable = runnable;
        }

        @Override
        public @Nullable Object get() {
            Runnable present = runnable;
            if (present != null) {
                failure = Failures.attempt(null, present);
            }
            return null;
        }
    }

    private final class EffectListener extends StateListener implements ReceiverScheduler.Work {
        @Override
        public Reaction reaction() {
            return EffectNode.this;
        }

        @Override
        public void runOnLoop(ThreadContext context, ReactionList round) {
            EffectNode.super.react(context, round);
        }

        @Override
        void start(ThreadContext context) {
            synchronized (this) {
                DependencyEdges.setWatched(EffectNode.this, !isEnded());
            }
            requestNotification(context);
        }

        @Override
        void catchUp(ThreadContext context) {
            context.runDetached(EffectNode.this);
        }

        @Override
        synchronized void release() {
            action.runnable = null;
            DependencyEdges.setWatched(EffectNode.this, false);
            result = null;
        }

        @Override
        @Nullable
        Object code() {
            return action.runnable;
        }

        @Override
        public String kind() {
            return "effect";
        }
    }
}
