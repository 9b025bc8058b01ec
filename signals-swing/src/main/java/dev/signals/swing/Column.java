package dev.signals.swing;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodType;
import java.util.function.Function;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** A read-only column of a {@link PropertyTableModel} whose rows are of type {@code E}. */
public final class Column<E extends @Nullable Object> {
    final String name;
    final Class<?> type;
    final Function<? super E, ?> value;

    private Column(String name, Class<?> type, Function<? super E, ?> value) {
        this.name = name;
        this.type = type;
        this.value = value;
    }

    /**
     * Creates a column. Swing chooses its renderer and its sort order by {@code type}, for which a primitive type stands
     * for its wrapper. The function runs on Swing's thread, whenever a cell is painted or compared.
     */
    @NullUnmarked // With a null-marked E, Kotlin compiles some callers to code that throws VerifyError.
    public static <E extends @Nullable Object, V> @NonNull Column<E> of(
            @NonNull String name, @NonNull Class<V> type, @NonNull Function<? super E, ? extends @Nullable V> value) {
        return new Column<>(
                requireNonNull(name, "name must not be null"),
                MethodType.methodType(requireNonNull(type, "type must not be null"))
                        .wrap()
                        .returnType(),
                requireNonNull(value, "value must not be null"));
    }
}
