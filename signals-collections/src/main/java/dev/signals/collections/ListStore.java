package dev.signals.collections;

import dev.signals.MutableProperty;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a {@link StateList} shares with its sublists. */
final class ListStore<E extends @Nullable Object> {
    private final AtomicLong ids = new AtomicLong();
    final MutableProperty<ListVersion<E>> state;

    ListStore(Collection<? extends E> initial) {
        state = new MutableProperty<>(new ListVersion<>(newRows(initial)));
    }

    ListSnapshot<E> snapshotOf(ListVersion<E> version) {
        return new ListSnapshot<>(version, ids);
    }

    List<Row<E>> newRow(E value) {
        return Collections.singletonList(new Row<>(ids.getAndIncrement(), value));
    }

    /** Reads {@code values} once, so that an edit which runs again adds the same rows. */
    @SuppressWarnings("unchecked")
    List<Row<E>> newRows(Collection<? extends E> values) {
        Object[] copy = Checks.notNull(values, "rows").toArray();
        long id = ids.getAndAdd(copy.length);
        List<Row<E>> rows = new ArrayList<>(copy.length);
        for (Object value : copy) {
            rows.add(new Row<>(id++, (E) value));
        }
        return rows;
    }

    <T extends ListEdit<E>> T run(T edit) {
        Reentry.check(this);
        try {
            state.update(edit);
        } finally {
            edit.returned = true;
        }
        return edit;
    }
}
