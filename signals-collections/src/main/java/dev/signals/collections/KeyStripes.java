package dev.signals.collections;

import dev.signals.MutableProperty;
import dev.signals.Property;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Tells the readers of a map's key that it may have changed, without waking the readers of all other keys.
 *
 * <p>Keys are hashed to stripes, each a property that an edit sets in the same batch as the contents. A property for each
 * key would have to be kept for as long as anybody reads it, and be known to a batch that began before the first reader.
 * Stripes are never dropped, so reader and writer always meet, and their number depends only on the map's largest size.
 *
 * <p>Level 0 is one stripe for all keys, and a finer level is added whenever the map outgrows the last. A reader depends on
 * its key's stripe in every level, and on the number of levels. So it is enough for a writer to set one stripe, in the
 * finest level that it sees, even if another is added before it commits.
 */
final class KeyStripes {
    /** The binary logarithm of each level's number of stripes. */
    private static final int[] BITS = {0, 6, 10, 14, 18, 22};

    private static final int KEYS_PER_STRIPE = 8;

    private final AtomicReferenceArray<@Nullable AtomicReferenceArray<@Nullable MutableProperty<Object>>> levels =
            new AtomicReferenceArray<>(BITS.length);
    private final MutableProperty<Integer> finest;

    KeyStripes(int size) {
        finest = new MutableProperty<>(levelFor(size));
    }

    private static int levelFor(int size) {
        int level = 0;
        while (level < BITS.length - 1 && size > KEYS_PER_STRIPE << BITS[level]) {
            level++;
        }
        return level;
    }

    /** Makes {@code key} an input of the running function. */
    void track(Object key) {
        int hash = key.hashCode();
        for (int level = finest.get(); level >= 0; level--) {
            stripe(level, hash).get();
        }
    }

    void touch(Object key) {
        stripe(Property.untracked(finest::get), key.hashCode()).set(new Object());
    }

    void touchAll() {
        stripe(0, 0).set(new Object());
    }

    void growTo(int size) {
        int wanted = levelFor(size);
        if (wanted > Property.untracked(finest::get)) {
            finest.update(present -> Math.max(present, wanted));
        }
    }

    private MutableProperty<Object> stripe(int level, int hash) {
        if (levels.get(level) == null) {
            levels.compareAndSet(level, null, new AtomicReferenceArray<>(1 << BITS[level]));
        }
        AtomicReferenceArray<@Nullable MutableProperty<Object>> stripes = Objects.requireNonNull(levels.get(level));
        // Fibonacci hashing, since hash codes often differ only in their high or only in their low bits.
        int index = level == 0 ? 0 : (hash * 0x9E3779B9) >>> (Integer.SIZE - BITS[level]);
        if (stripes.get(index) == null) {
            stripes.compareAndSet(index, null, new MutableProperty<>(new Object()));
        }
        return Objects.requireNonNull(stripes.get(index));
    }
}
