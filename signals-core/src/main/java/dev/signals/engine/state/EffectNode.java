package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.internal.Failures;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The node of an effect. Nothing reads it, and only the thread that is reacting for it evaluates it. */
public final class EffectNode extends DerivedNode {
    private final Action action;
    private final EffectSubscription subscription = new EffectSubscription();

    private EffectNode(@Nullable Receiver receiver, Action action) {
        super(receiver == null ? null : receiver.object, action);
        this.action = action;
    }

    /** Runs an action now and whenever what it read changes, on the receiver's loop if there is one. */
    public static Connection start(@Nullable Receiver receiver, Runnable action) {
        EffectSubscription subscription = new EffectNode(receiver, new Action(action)).subscription;
        if (receiver != null) {
            subscription.connect(receiver, subscription, action);
        }
        return subscription.open();
    }

    @Override
    boolean isDue() {
        return super.isDue() && subscription.isActive();
    }

    @Override
    void react(ThreadContext context, Round round) {
        LoopDispatcher dispatcher = subscription.dispatcher;
        if (dispatcher == null) {
            super.react(context, round);
        } else if (isDue()) {
            dispatcher.dispatch(context, round);
        }
    }

    @Override
    @Nullable
    Object peek(View view) {
        return Evaluator.STALE;
    }

    @Override
    @Nullable
    Object publish(View view, Result fresh) {
        if (view.isolatedDrafts() != null) {
            requested = true; // The computeds that it read are only drafts, so check them again in a shared view.
        }
        // The version is 0 because the effect may have moved its view on. Only the inputs' marks count for it.
        if (!subscription.isEnded()) {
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
    void noteOwnSet(@Nullable Cause set) {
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

    @Override
    public String toString() {
        Runnable runnable = action.runnable;
        return runnable == null
                ? "an effect that has ended"
                : "the effect " + SlotIdentity.describe(runnable) + ofOwner();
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

    private final class EffectSubscription extends Subscription implements LoopDispatcher.Work {
        @Override
        public Reaction reaction() {
            return EffectNode.this;
        }

        @Override
        public void runOnLoop(ThreadContext context, Round round) {
            EffectNode.super.react(context, round);
        }

        @Override
        void start(ThreadContext context) {
            synchronized (this) {
                Edges.setWatched(EffectNode.this, !isEnded());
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
            Edges.setWatched(EffectNode.this, false);
            result = null;
        }

        @Override
        public String toString() {
            return EffectNode.this.toString();
        }
    }
}
