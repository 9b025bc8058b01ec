package dev.signals;

import org.jspecify.annotations.Nullable;

/** The slot that emits another signal. A direct call nests the emission, so that it too can pause. */
final class Forward implements Slot<@Nullable Object> {
    final Connectable<?> target;

    Forward(Connectable<?> target) {
        this.target = target;
    }

    @Override
    public void accept(@Nullable Object value) {
        Emission.emit(target, value);
    }
}
