package dev.signals.engine.identity;

import dev.signals.Slot;
import dev.signals.Slot2;
import dev.signals.Slot3;
import dev.signals.internal.Checks;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A slot that takes fewer arguments than its signal, and remembers which slot it stands for. */
public final class SlotAdapter<A, B, C> implements Slot<A>, Slot2<A, B>, Slot3<A, B, C> {
    final Object original;
    private final BiConsumer<@Nullable A, @Nullable B> call;

    private SlotAdapter(Object original, BiConsumer<@Nullable A, @Nullable B> call) {
        this.original = original;
        this.call = call;
    }

    public static <A, B, C> SlotAdapter<A, B, C> of(Object original, BiConsumer<A, B> call) {
        return new SlotAdapter<>(Checks.notNull(original, "slot"), call);
    }

    @Override
    public void accept(A first) {
        call.accept(first, null);
    }

    @Override
    public void accept(A first, B second) {
        call.accept(first, second);
    }

    @Override
    public void accept(A first, B second, C third) {
        call.accept(first, second);
    }
}
