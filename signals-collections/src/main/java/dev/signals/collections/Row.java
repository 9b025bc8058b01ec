package dev.signals.collections;

import org.jspecify.annotations.Nullable;

/** A value in a {@link StateList}. Its id is unique in that list, and survives a move and a {@code set}. */
final class Row<E extends @Nullable Object> {
    final long id;
    final E value;

    Row(long id, E value) {
        this.id = id;
        this.value = value;
    }
}
