package dev.signals.engine.connections;

import dev.signals.engine.identity.SlotIdentity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stack overflow that names the signals it passed again and again on its way out. Noting them here, while the stack
 * unwinds, is what lets an emit do without a depth counter.
 */
final class SignalCycleError extends StackOverflowError {
    private static final long serialVersionUID = 1L;
    private static final int MOST_NAMED = 8;

    private final transient ConnectionList[] signals = new ConnectionList[MOST_NAMED];
    private final transient @Nullable Object[] slots = new Object[MOST_NAMED];
    private final int[] passes = new int[MOST_NAMED];
    private int count;

    /** Near the top of the stack this overflows in turn, and an outer emit tries again. */
    static SignalCycleError passing(StackOverflowError overflow, ConnectionList signal, Link link) {
        SignalCycleError error;
        if (overflow instanceof SignalCycleError known) {
            error = known;
        } else {
            error = new SignalCycleError();
            error.initCause(overflow);
        }
        error.note(signal, link.original());
        return error;
    }

    private void note(ConnectionList signal, @Nullable Object slot) {
        int at = 0;
        while (at < count && signals[at] != signal) {
            at++;
        }
        if (at < MOST_NAMED) {
            signals[at] = signal;
            slots[at] = slot;
            passes[at]++;
            count = Math.max(count, at + 1);
        }
    }

    @Override
    public String getMessage() {
        boolean repeated = Arrays.stream(passes).anyMatch(times -> times > 1);
        StringBuilder text = new StringBuilder(
                repeated
                        ? "An endless cycle of direct slots overflowed the stack. Emit only on a change, or make one connection queued. It runs through:"
                        : "The stack overflowed in a slot, reached through:");
        for (int i = signals == null ? -1 : count - 1; i >= 0; i--) {
            if (!repeated || passes[i] > 1) {
                text.append("\n  ").append(signals[i]).append(", to ").append(SlotIdentity.describe(slots[i]));
            }
        }
        return text.toString();
    }
}
