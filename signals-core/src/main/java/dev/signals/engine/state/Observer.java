package dev.signals.engine.state;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An entry in a node's list of observers. The thread that is notifying for the node offers it values, and it passes on
 * those that are new to it. Apart from the list, its fields belong to that thread.
 */
abstract class Observer extends StateListener {
    /** The links of the node's list, which are written under the node's monitor. */
    @Nullable
    Observer previous;

    volatile @Nullable Observer next;

    /** Null once ended. */
    volatile @Nullable StateNode node;

    /** Offers with an older stamp are skipped. */
    private long oldestStamp;

    /** The last value or failure passed on, or {@link Evaluator#STALE} if there is none. */
    private @Nullable Object last = Evaluator.STALE;

    /** Whether the slot is running. The node offers its value again if the slot has changed it. */
    private boolean accepting;

    Observer(StateNode node) {
        this.node = node;
    }

    /** Takes a value or {@link KeptException} that differs from the last. */
    abstract void accept(ThreadContext context, @Nullable Object value);

    final void offer(ThreadContext context, @Nullable Object value, long stamp) {
        if (stamp < oldestStamp || accepting || !isActive()) {
            return;
        }
        oldestStamp = stamp;
        Object before = last;
        if (before != value) {
            last = value;
        }
        if (!Objects.equals(before, value) || mustRepeat()) {
            accepting = true;
            try {
                accept(context, value);
            } finally {
                accepting = false;
            }
        }
    }

    /** Whether to pass on a value that equals the last. */
    boolean mustRepeat() {
        return false;
    }

    /** Reads the committed value, before the observer is in the list. No older value is accepted afterwards. */
    final @Nullable Object readInitialValue() {
        StateNode observed = node;
        if (observed == null) {
            return null;
        }
        Object value = observed.committed();
        oldestStamp = observed.stamp();
        return value;
    }

    /** Takes a value as known already, without passing it on. */
    void startFrom(@Nullable Object value) {
        last = value;
    }

    /** The first call comes before the observer joins the list, so that no other thread can overlap it. */
    @Override
    final void start(ThreadContext context) {
        StateNode observed = node;
        if (observed == null) {
            return;
        }
        long before = observed.stamp();
        Object value = readInitialValue();
        context.runDetached(new Reaction() {
            @Override
            void react(ThreadContext same, ReactionList round) {
                offer(context, value, oldestStamp);
            }

            @Override
            boolean isDue() {
                return false;
            }
        });
        observed.add(this);
        if (!isEnded() && observed.mayHaveChangedSince(before)) {
            observed.requestNotification(context);
        }
    }

    @Override
    public final String kind() {
        return "observer";
    }

    @Override
    void catchUp(ThreadContext context) {
        StateNode observed = node;
        if (observed != null) {
            observed.requestNotification(context);
        }
    }

    @Override
    void release() {
        StateNode observed = node;
        node = null;
        if (observed != null) {
            observed.remove(this);
        }
        last = Evaluator.STALE;
    }
}
