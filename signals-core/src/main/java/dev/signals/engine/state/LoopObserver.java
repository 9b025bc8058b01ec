package dev.signals.engine.state;

import dev.signals.Slot;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** An observer with a receiver. The notifying thread leaves it the latest value, which the receiver's loop takes. */
final class LoopObserver extends Observer implements ReceiverScheduler.Work {
    /** The value or failure that waits to be taken, or {@link Evaluator#STALE}. */
    private final AtomicReference<@Nullable Object> waiting = new AtomicReference<>(Evaluator.STALE);

    private final AtomicBoolean running = new AtomicBoolean();
    private final Reaction delivery = new Delivery();
    private volatile @Nullable Slot<@Nullable Object> slot;

    /** The last value or failure taken. It is guarded by {@link #running}. */
    private @Nullable Object delivered = Evaluator.STALE;

    LoopObserver(StateNode node, Slot<@Nullable Object> slot) {
        super(node);
        this.slot = slot;
    }

    @Override
    void accept(ThreadContext context, @Nullable Object value) {
        delivery.setCause(context.cause);
        waiting.set(value);
        if (!Objects.requireNonNull(scheduler).queueUnlessOnLoop()) {
            context.defer(new ReactionList(delivery));
        }
    }

    @Override
    public Reaction reaction() {
        return delivery;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    public void runOnLoop(ThreadContext context, ReactionList round) {
        if (!running.compareAndSet(false, true)) {
            return;
        }
        try {
            Object value = waiting.getAndSet(Evaluator.STALE);
            round.checkAfterwards();
            context.setCause(delivery.cause);
            delivery.setCause(null);
            Slot<@Nullable Object> present = slot;
            if (present != null && value != Evaluator.STALE && !Objects.equals(delivered, value)) {
                delivered = value;
                present.accept(KeptException.unwrap(value));
            }
        } finally {
            running.set(false);
        }
    }

    @Override
    void release() {
        slot = null;
        waiting.set(Evaluator.STALE);
        delivered = Evaluator.STALE;
        super.release();
    }

    @Override
    @Nullable
    Object code() {
        return slot;
    }

    private final class Delivery extends Reaction {
        @Override
        void react(ThreadContext context, ReactionList round) {
            if (isDue()) {
                Objects.requireNonNull(scheduler).dispatch(context, round);
            }
        }

        @Override
        boolean isDue() {
            return waiting.get() != Evaluator.STALE && !isEnded();
        }
    }
}
