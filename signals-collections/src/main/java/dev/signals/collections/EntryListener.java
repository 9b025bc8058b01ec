package dev.signals.collections;

import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** Is told how a map changed; see {@link Rows}. It starts from an empty map, and each change names a key at most once. */
@NullUnmarked // With a null-marked K or V, Kotlin compiles some callers to code that throws VerifyError.
public interface EntryListener<K extends @Nullable Object, V extends @Nullable Object> {
    /** The key is new. */
    void inserted(K key, V value);

    /** The key is gone. */
    void removed(K key);

    /** The key has a value that does not equal the one before. */
    void replaced(K key, V value);
}
