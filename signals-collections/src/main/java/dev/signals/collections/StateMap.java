package dev.signals.collections;

import dev.signals.Property;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A map that any thread may edit, and that computeds, effects and {@link Rows#observe} can follow. It keeps its keys in the
 * order of their insertion, and holds no null key or value.
 *
 * <pre>{@code
 * StateMap<String, Integer> stock = new StateMap<>();
 * Property.effect(() -> show(stock.get("tea")));
 * stock.merge("tea", 5, Integer::sum); // Runs the effect.
 * stock.put("rice", 2); // Does not.
 * }</pre>
 *
 * <p>A read is tracked as {@link Property#get} is. {@link #get}, {@link #getOrDefault} and {@link #containsKey} depend on
 * that key alone, and other reads on the whole map. An edit is atomic, joins a {@linkplain Property#batch batch}, adds no
 * input to an effect, and notifies as a set does. No operation waits for another thread. Reading or editing one key takes
 * logarithmic time. Values should be immutable; replacing one with an equal one changes nothing.
 *
 * <p>The views of its keys, values and entries are live. Their iterators and streams work on an immutable snapshot, so an
 * iterator cannot remove; use {@code removeIf}. An entry's {@code setValue} puts the value in the map.
 *
 * <h2>Racing threads</h2>
 *
 * <p>If another thread edits first, an edit runs again, so its function must be pure. If that throws, the map stays as it
 * was. In a batch, this may happen when the batch ends. No edit is lost, but what an edit returned inside the batch may
 * then be out of date: two batches may both be told that their {@code putIfAbsent} was first.
 */
public final class StateMap<K, V> implements ConcurrentMap<K, V> {
    private final MapStore<K, V> store;
    private final Property<Map<K, V>> property;

    /** Creates an empty map. */
    public StateMap() {
        this(Collections.emptyMap());
    }

    /** Creates a map of {@code entries}, in their order. */
    public StateMap(Map<? extends K, ? extends V> entries) {
        store = new MapStore<>(checkedCopy(entries));
        property = store.state.map(MapSnapshot::new);
    }

    private static <K, V> Map<K, V> checkedCopy(Map<? extends K, ? extends V> entries) {
        Map<K, V> copy = new LinkedHashMap<>();
        Checks.notNull(entries, "entries")
                .forEach((key, value) -> copy.put(Checks.notNull(key, "key"), Checks.notNull(value, "value")));
        return copy;
    }

    /** The contents as a property, which is the same on each call. Its values are immutable, and cost no copy. */
    @NullUnmarked // With a null-marked K or V, Kotlin compiles some callers to code that throws VerifyError.
    public @NonNull Property<@NonNull Map<K, V>> asProperty() {
        return property;
    }

    private Map<K, V> snapshot() {
        return new MapSnapshot<>(store.state.get());
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        return store.<@Nullable V>read(key, value -> value);
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return store.read(key, Objects::nonNull);
    }

    @Override
    public boolean containsValue(@Nullable Object value) {
        return snapshot().containsValue(value);
    }

    @Override
    public int size() {
        return store.state.get().size();
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        snapshot().forEach(action);
    }

    @Override
    public @Nullable V put(K key, V value) {
        Checks.notNull(value, "value");
        return store.edit(key, old -> value).before;
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> entries) {
        store.putAll(checkedCopy(entries));
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        Checks.notNull(value, "value");
        return store.edit(key, old -> old == null ? value : old).before;
    }

    @Override
    public @Nullable V replace(K key, V value) {
        Checks.notNull(value, "value");
        return store.edit(key, old -> old == null ? null : value).before;
    }

    @Override
    public boolean replace(K key, @Nullable V expected, V value) {
        Checks.notNull(value, "value");
        return expected != null && expected.equals(store.edit(key, old -> expected.equals(old) ? value : old).before);
    }

    @Override
    @SuppressWarnings("unchecked") // A key that is removed is only compared.
    public @Nullable V remove(@Nullable Object key) {
        return key == null ? null : store.edit((K) key, old -> null).before;
    }

    @Override
    @SuppressWarnings("unchecked") // As above.
    public boolean remove(@Nullable Object key, @Nullable Object value) {
        return key != null
                && value != null
                && value.equals(store.edit((K) key, old -> value.equals(old) ? null : old).before);
    }

    @Override
    public void clear() {
        store.clear();
    }

    @Override
    public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
        Checks.notNull(function, "function");
        return editWithFunction(key, old -> old == null ? function.apply(key) : old);
    }

    @Override
    public @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
        Checks.notNull(function, "function");
        return editWithFunction(key, old -> old == null ? null : function.apply(key, old));
    }

    @Override
    public @Nullable V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        Checks.notNull(function, "function");
        return editWithFunction(key, old -> function.apply(key, old));
    }

    @Override
    public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
        Checks.notNull(value, "value");
        Checks.notNull(function, "function");
        return editWithFunction(key, old -> old == null ? value : function.apply(old, value));
    }

    private @Nullable V editWithFunction(K key, UnaryOperator<@Nullable V> function) {
        return store.edit(key, old -> Reentry.<@Nullable V>forbid(store, () -> function.apply(old))).after;
    }

    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        Checks.notNull(function, "function");
        store.editEach(entry -> Checks.notNull(function.apply(entry.getKey(), entry.getValue()), "value"));
    }

    @Override
    public Set<K> keySet() {
        return new MapView.Keys<>(this, store);
    }

    @Override
    public Collection<V> values() {
        return new MapView.Values<>(store);
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new MapView.Entries<>(this, store);
    }

    @Override
    @SuppressWarnings("UndefinedEquals") // Both are maps.
    public boolean equals(@Nullable Object other) {
        return other == this || snapshot().equals(other instanceof StateMap<?, ?> live ? live.snapshot() : other);
    }

    @Override
    public int hashCode() {
        return snapshot().hashCode();
    }

    @Override
    public String toString() {
        return snapshot().toString();
    }
}
