package dev.signals.collections;

import dev.signals.Connection;
import dev.signals.Property;
import dev.signals.SignalObject;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Follows a list row by row, or a map key by key.
 *
 * <p>Each method makes an {@linkplain Property#effect(SignalObject, Runnable) effect}, and has its threads, failures and
 * lifetime. The listener runs on the receiver's loop, untracked, and ends when the receiver closes. A slow loop never holds
 * up an edit: it is later told the net effect of the edits that it missed. A computed list is computed on that loop too, once
 * for all those edits. If a call of the listener throws, the other calls for that change are still made, and the first
 * exception is thrown afterwards.
 */
@NullUnmarked // With null-marked type arguments, Kotlin compiles some callers to code that throws VerifyError.
public final class Rows {
    private Rows() {}

    /**
     * Tells {@code listener} the present rows of {@code list}, and then each change. Rows are matched by {@code key}, so a
     * row that stays is never removed and inserted again. It is replaced if it no longer equals what it was.
     *
     * <p>For {@link StateList#asProperty}, the cost depends on the number of edits. For any other list it is at most n log
     * n, and as few rows as possible are moved.
     *
     * <p>A list with two rows of one key is a failure of the effect, an {@link IllegalArgumentException} that names the
     * key. The listener is told nothing of that list, and catches up with the next valid one. {@link StateList#set} may
     * repeat a key, because a swap has to.
     *
     * @param key gives a row's identity, such as its id, which is compared with {@code equals}; it must be pure
     */
    public static <E extends @Nullable Object> @NonNull Connection observe(
            @NonNull SignalObject receiver,
            @NonNull Property<? extends List<E>> list,
            @NonNull Function<? super E, ?> key,
            @NonNull RowListener<E> listener) {
        return new RowFollower<E>(receiver, Checks.notNull(key, "key"), Checks.notNull(listener, "listener"))
                .follow(Checks.notNull(list, "list"));
    }

    /**
     * Tells {@code listener} the present entries of {@code map}, and then each change. For {@link StateMap#asProperty}, the
     * cost depends on the number of edits. Any other map is compared in full.
     */
    public static <K extends @Nullable Object, V extends @Nullable Object> @NonNull Connection observe(
            @NonNull SignalObject receiver,
            @NonNull Property<? extends Map<K, V>> map,
            @NonNull EntryListener<K, V> listener) {
        return new EntryFollower<K, V>(receiver, Checks.notNull(listener, "listener"))
                .follow(Checks.notNull(map, "map"));
    }
}
