package dev.signals.interop;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.Slot;
import dev.signals.Source;
import dev.signals.spi.Named;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What the engine knows as the slot, for one of the JDK's functional types and the executor that it runs on. */
final class PlainSlot implements Named {
    private final Object slot;
    private final @Nullable Executor executor;

    private PlainSlot(Object slot, @Nullable Executor executor) {
        this.slot = Arguments.notNull(slot, "slot");
        this.executor = executor;
    }

    static <T extends @Nullable Object> Connection connect(
            Source<T, ?> signal, @Nullable Executor executor, ConnectOptions options, Object slot, Slot<T> body) {
        PlainSlot plain = new PlainSlot(slot, executor);
        return EngineAccess.engine().connectOn(signal, executor, options, plain, body, plain::duplicates);
    }

    static boolean disconnect(Source<?, ?> signal, Object slot) {
        return EngineAccess.engine()
                .disconnect(signal, null, other -> other instanceof PlainSlot plain && slot.equals(plain.slot));
    }

    /** The JDK's lambdas do not tell which method they call, so two of them may or may not be one slot. */
    @SuppressWarnings("ReferenceEquality")
    private boolean duplicates(Object connected) {
        if (!(connected instanceof PlainSlot other) || other.executor != executor) {
            return false;
        }
        if (slot != other.slot && isLambda() && other.isLambda()) {
            throw new IllegalArgumentException("unique() cannot tell whether " + this + " is the same slot as " + other
                    + ", which is connected already. Name each with ConnectOptions.key(...), or use"
                    + " signal.connect(receiver, options, slot), which recognises method references");
        }
        return slot.equals(other.slot);
    }

    private boolean isLambda() {
        return slot.getClass().isSynthetic();
    }

    @Override
    public String toString() {
        String type = slot.getClass().getName();
        int generated = type.indexOf("$$");
        return generated < 0 ? type : "a lambda in " + type.substring(0, generated);
    }
}
