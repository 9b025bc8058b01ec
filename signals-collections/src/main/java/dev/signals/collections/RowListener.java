package dev.signals.collections;

import java.util.List;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Is told how a list changed; see {@link Rows}. It starts from an empty list, and each index refers to the list that the
 * calls before it have made. The observed list may be further ahead, so do not look the indexes up in that.
 */
@NullUnmarked // With a null-marked E, Kotlin compiles some callers to code that throws VerifyError.
public interface RowListener<E extends @Nullable Object> {
    /** As {@code addAll(index, rows)}. The listener may keep {@code rows}, which is immutable and not empty. */
    void inserted(int index, @NonNull List<E> rows);

    /** As {@code count} calls of {@code remove(index)}. */
    void removed(int index, int count);

    /** As {@code set(index, row)}. The row has the key of the one before, unless {@link StateList#set} gave it another. */
    void replaced(int index, E row);

    /** As {@code add(to, remove(from))}. */
    void moved(int from, int to);

    /** Ends the calls for the first contents, and for each change. The listener's rows now equal those of the list. */
    default void caughtUp() {}
}
