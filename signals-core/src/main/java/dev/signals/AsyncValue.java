package dev.signals;

import dev.signals.internal.Checks;
import java.util.Objects;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * The state of an {@link AsyncProperty}: {@link Loading}, {@link Ready} or {@link Failed}. These are immutable, and equal if
 * their parts are. They can be created freely, as for a test or a preview.
 */
public sealed interface AsyncValue<T extends @Nullable Object> {
    /** The last value that was ready, for this key or an earlier one; null if there was none. */
    @NullUnmarked
    @Nullable
    T getLatest();

    /** There is no result for the present key yet. */
    final class Loading<T extends @Nullable Object> implements AsyncValue<T> {
        private final @Nullable T latest;

        /** Creates the state, with what {@link #getLatest} returns. */
        public Loading(@Nullable T latest) {
            this.latest = latest;
        }

        @Override
        @NullUnmarked
        public @Nullable T getLatest() {
            return latest;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Loading<?> loading && Objects.equals(latest, loading.latest);
        }

        @Override
        public int hashCode() {
            return ~Objects.hashCode(latest);
        }

        @Override
        public String toString() {
            return "Loading(latest=" + latest + ")";
        }
    }

    /** The load for the present key has given a value. */
    final class Ready<T extends @Nullable Object> implements AsyncValue<T> {
        private final T value;

        /** Creates the state. */
        public Ready(T value) {
            this.value = value;
        }

        /** The value for the present key. */
        @NullUnmarked // With a null-marked T, Kotlin compiles some callers to code that throws VerifyError.
        public T getValue() {
            return value;
        }

        @Override
        @NullUnmarked
        public @Nullable T getLatest() {
            return value;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Ready<?> ready && Objects.equals(value, ready.value);
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(value);
        }

        @Override
        public String toString() {
            return "Ready(" + value + ")";
        }
    }

    /** The load for the present key has failed, or the key's function has. */
    final class Failed<T extends @Nullable Object> implements AsyncValue<T> {
        private final Throwable error;
        private final @Nullable T latest;

        /** Creates the state, with what {@link #getError} and {@link #getLatest} return. */
        public Failed(Throwable error, @Nullable T latest) {
            this.error = Checks.notNull(error, "error");
            this.latest = latest;
        }

        /** What was thrown. */
        public Throwable getError() {
            return error;
        }

        @Override
        @NullUnmarked
        public @Nullable T getLatest() {
            return latest;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Failed<?> failed
                    && error.equals(failed.error)
                    && Objects.equals(latest, failed.latest);
        }

        @Override
        public int hashCode() {
            return 31 * error.hashCode() + Objects.hashCode(latest);
        }

        @Override
        public String toString() {
            return "Failed(" + error + ", latest=" + latest + ")";
        }
    }
}
