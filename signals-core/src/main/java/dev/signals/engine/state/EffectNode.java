package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.internal.StateContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An effect. It finds its inputs as a computed does, but only the thread that is running it uses its last run. */
public final class EffectNode extends StateListener {
    private volatile @Nullable Runnable action;
    private Run last = Run.NEVER;

    private EffectNode(@Nullable ReceiverChannel channel, Runnable action) {
        super(new Graph(), channel);
        this.action = action;
    }

    /** Runs an action now and whenever what it read changes, on the receiver's loop if there is one. */
    public static Connection start(@Nullable ReceiverChannel receiver, Runnable action) {
        EffectNode effect = new EffectNode(receiver, action);
        return effect.open(effect, action);
    }

    @Override
    Object begin(ThreadContext context, Graph locked, boolean wasDue) {
        return context.beginView(locked);
    }

    @Override
    void call(ThreadContext context, @Nullable Object prepared) {
        View view = (View) Objects.requireNonNull(prepared);
        Run run = new Run(this, null);
        view.frame = run;
        try {
            if (last == Run.NEVER || interrupted || !view.isUnchanged(run, last, 0)) {
                cleanUp(context);
                runAction(context, run);
            }
        } finally {
            view.frame = null;
        }
    }

    private void runAction(ThreadContext context, Run run) {
        run.expect(inputs);
        context.mode = StateContext.TRACKING | StateContext.IN_LISTENER;
        try {
            if (isConnected()) {
                Objects.requireNonNull(action).run();
            }
        } catch (Error error) {
            run.keepInputs(inputs);
            throw error;
        } finally {
            context.mode = 0;
            run.finish(null, inputs);
            last = run;
        }
    }

    @Override
    void finish(ThreadContext context, Graph locked) {
        View view = Objects.requireNonNull(context.view);
        if (isObserved()) {
            // It had no edges yet from what it read for the first time, and its own writes or a freeze may have changed
            // that.
            if (!due && !view.isStillTrue(locked, last)) {
                due = true;
                again = true;
                trigger = view.lastWrite;
            }
            if (channel != null && view.snapshot != null) {
                channel.endTurn(context);
            }
            if (last.inputs != inputs) {
                Edges.setInputs(context, locked, this, last.inputs);
            }
        }
    }

    @Override
    void forget() {
        action = null;
        last = Run.NEVER;
    }

    @Override
    @Nullable
    Object code() {
        return action;
    }

    @Override
    public String kind() {
        return "effect";
    }
}
