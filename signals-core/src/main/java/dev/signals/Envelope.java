package dev.signals;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A queued value together with what {@link Diagnostics} took from the emitter. With diagnostics off there are none. */
final class Envelope {
    private static final int MOST_TRACES = 16;

    private final @Nullable Object value;
    private final @Nullable Throwable emittedAt = Diagnostics.site("Emitted here");
    private final List<Diagnostics.Carrier> carriers;
    private final @Nullable Object[] contexts;

    private Envelope(@Nullable Object value, List<Diagnostics.Carrier> carriers) {
        this.value = value;
        this.carriers = carriers;
        this.contexts = new Object[carriers.size()];
        for (int i = 0; i < contexts.length; i++) {
            contexts[i] = carriers.get(i).get();
        }
    }

    static @Nullable Object seal(@Nullable Object value) {
        List<Diagnostics.Carrier> carriers = Diagnostics.carriersIfActive;
        return carriers == null ? value : new Envelope(value, carriers);
    }

    /** Runs the slot in the emitter's context, and tells its failure where the call came from. */
    void open(@Nullable ReceiverLink link, Consumer<@Nullable Object> slot) {
        if (link != null && link.inbox != null) {
            link.inbox.envelope = this; // The slot proper runs later, in its own context.
            slot.accept(value);
            return;
        }
        try {
            runWithin(0, slot);
        } catch (Throwable failure) {
            explain(failure, link);
            throw failure;
        }
    }

    private void runWithin(int index, Consumer<@Nullable Object> slot) {
        if (index == contexts.length) {
            slot.accept(value);
            return;
        }
        Diagnostics.Carrier carrier = carriers.get(index);
        Object own = carrier.get();
        try {
            carrier.set(contexts[index]);
            runWithin(index + 1, slot);
        } finally {
            carrier.set(own);
        }
    }

    void explain(Throwable failure, @Nullable ReceiverLink link) {
        // A slot may throw one exception object again and again.
        if (emittedAt != null && failure.getSuppressed().length < MOST_TRACES) {
            failure.addSuppressed(emittedAt);
        }
        if (link != null
                && link.connectedAt != null
                && !Arrays.asList(failure.getSuppressed()).contains(link.connectedAt)) {
            failure.addSuppressed(link.connectedAt);
        }
    }
}
