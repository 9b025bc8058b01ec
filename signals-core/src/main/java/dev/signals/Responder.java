package dev.signals;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A slot that answers a {@link Query}. See {@link Slot}. */
@FunctionalInterface
public interface Responder<T extends @Nullable Object, R extends @Nullable Object> extends Serializable {
    /** Answers one question. */
    R answer(T value);
}
