package dev.signals.engine.state;

import dev.signals.Connection;
import dev.signals.engine.objects.ObjectNode;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs a listener on its receiver's loop: at once if the caller is there, and otherwise through one queued call,
 * however many changes come meanwhile. Both ways go through a real connection, which gives the listener the
 * receiver's lifetime, its moves, its error handler and {@code disconnectAndWait}.
 */
final class ReceiverScheduler {
    private final Work work;
    private final AtomicBoolean queued = new AtomicBoolean();

    /** Null once the connection has ended, so that an old handle does not keep the receiver alive. */
    private volatile @Nullable ReceiverChannel receiver;

    private volatile @Nullable Connection connection;

    /** If the connection's count has risen since, a loop has refused or discarded the queued call. */
    private volatile long droppedWhenQueued;

    /** What a scheduler runs. */
    interface Work {
        /** The reaction that a queued call runs, which calls {@link #dispatch} again, now from the loop. */
        Reaction reaction();

        /** Does the reaction's work. The caller is on the loop, inside a call of the connection. */
        void runOnLoop(ThreadContext context, ReactionList round);
    }

    ReceiverScheduler(Work work, ReceiverChannel receiver) {
        this.work = work;
        this.receiver = receiver;
    }

    void connect(Object slot, Runnable onEnd) {
        connection = Objects.requireNonNull(receiver).connect(slot, this::called, () -> {
            receiver = null;
            onEnd.run();
        });
    }

    @Nullable
    ObjectNode receiver() {
        ReceiverChannel present = receiver;
        return present == null ? null : present.object;
    }

    Connection connection() {
        return Objects.requireNonNull(connection);
    }

    /** Runs or queues the listener's work. */
    void dispatch(ThreadContext context, ReactionList round) {
        ReceiverChannel target = receiver;
        if (target == null || queueUnlessOnLoop()) {
            return;
        }
        DirectCall call = new DirectCall(context, round);
        try {
            target.emit(call);
        } finally {
            call.context = null;
        }
    }

    /** Makes sure that a call is queued, unless the caller is on the receiver's loop, for which it returns false. */
    boolean queueUnlessOnLoop() {
        ReceiverChannel target = receiver;
        if (target == null || target.isCurrent()) {
            return false;
        }
        long dropped = connection().droppedCount();
        if (!queued.getAndSet(true) || dropped != droppedWhenQueued) {
            droppedWhenQueued = dropped;
            try {
                target.emit(null);
            } catch (Throwable failure) {
                queued.set(false);
                throw failure;
            }
        }
        return true;
    }

    private void called(@Nullable Object value) {
        ThreadContext context = ThreadContext.get();
        // A direct call turns into a queued one if the receiver moves at that moment.
        if (value instanceof DirectCall call && call.context == context) {
            work.runOnLoop(context, call.round);
        } else {
            queued.set(false);
            context.runDetached(work.reaction());
        }
    }

    private static final class DirectCall {
        @Nullable
        ThreadContext context;

        final ReactionList round;

        DirectCall(ThreadContext context, ReactionList round) {
            this.round = round;
            this.context = context;
        }
    }
}
