package dev.signals.engine.flowcontrol;

import dev.signals.engine.objects.CallContext;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A queued value of a connection that has an {@code onDropped} action. Whoever claims it first either delivers or drops it,
 * which settles every race between the consumer, a gate and a disconnect.
 *
 * <p>The static methods take any queued value, and do what suits a connection with no such action if it is not one of these.
 */
public final class DroppableValue {
    private final DropLedger ledger;

    /** The value, which may be wrapped in a {@link CallContext}. */
    private final @Nullable Object queued;

    /** Held here and not in the ledger, since it may capture the receiver of a weak connection. */
    private final @Nullable Consumer<@Nullable Object> action;

    /** Takes what an action throws. The connection forgets its consumer when it is cancelled. */
    private final WaitTarget consumer;

    /** The emitter's wait, if it found no room. Set before any other thread can see this value. */
    @Nullable
    Wait roomWait;

    // Guarded by the ledger.
    boolean claimed;

    @Nullable
    DroppableValue previous;

    @Nullable
    DroppableValue next;

    public DroppableValue(
            DropLedger ledger,
            @Nullable Object queued,
            @Nullable Consumer<@Nullable Object> action,
            WaitTarget consumer) {
        this.ledger = ledger;
        this.queued = queued;
        this.action = action;
        this.consumer = consumer;
    }

    /** The value as it would have been queued with no action. */
    public static @Nullable Object unwrap(@Nullable Object value) {
        return value instanceof DroppableValue droppable ? droppable.queued : value;
    }

    /** Takes the value for its slot, or back for its emitter. Returns false if it has gone elsewhere. */
    public static boolean claim(@Nullable Object value) {
        return !(value instanceof DroppableValue droppable)
                || (droppable.ledger.claim(droppable) && droppable.isAccepted());
    }

    /**
     * Gives the value to the actions, unless it has been claimed. Call it outside any lock.
     *
     * @param expected whether the consumer expects the loss, so that only the user's action is told
     */
    public static void drop(@Nullable Object value, boolean expected) {
        if (value instanceof DroppableValue droppable && droppable.ledger.claim(droppable)) {
            droppable.dropClaimed(expected);
        }
    }

    /** Ends the emitter's wait, so that it cannot fail later. If it has failed, the value is still the emitter's. */
    private boolean isAccepted() {
        Wait wait = roomWait;
        if (wait == null) {
            return true;
        }
        wait.skip();
        wait.finish(null);
        return wait.failure() == null;
    }

    void dropClaimed(boolean expected) {
        if (isAccepted()) {
            run(action);
            run(expected ? null : ledger.consumersAction);
        }
    }

    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    private void run(@Nullable Consumer<@Nullable Object> one) {
        if (one == null) {
            return;
        }
        Object source = ledger.source;
        try {
            if (queued instanceof CallContext context) {
                context.run(() -> one.accept(context.value), null, failure -> consumer.report(failure, source));
            } else {
                one.accept(queued);
            }
        } catch (Throwable failure) {
            consumer.report(failure, source);
        }
    }
}
