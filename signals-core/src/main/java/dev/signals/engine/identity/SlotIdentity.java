package dev.signals.engine.identity;

import dev.signals.spi.Named;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether two slots are the same. {@code obj::method} written twice makes two unequal objects, but each can
 * describe itself for serialisation, and {@link ObjectOutputStream#replaceObject} is shown that description with no
 * access to the caller's module.
 */
public final class SlotIdentity {
    private final String owner;
    private final String method;
    private final @Nullable Object[] captured;

    SlotIdentity(String owner, String method, @Nullable Object[] captured) {
        this.owner = owner;
        this.method = method;
        this.captured = captured;
    }

    /** Returns an object that equals the result for any same slot. */
    public static Object of(Object slot) {
        Object inner = unwrap(slot);
        Object lambda = serializedLambda(inner);
        return lambda == null ? inner : MethodReferences.identity(lambda);
    }

    /** Names a slot for a message, without running its code. */
    public static String describe(@Nullable Object slot) {
        if (slot == null) {
            return "a slot";
        }
        Object inner = unwrap(slot);
        if (inner instanceof Named) {
            return inner.toString();
        }
        Object lambda = serializedLambda(inner);
        String method = lambda == null ? null : MethodReferences.methodName(lambda);
        String type = inner.getClass().getName();
        int generated = type.indexOf("$$");
        return method != null ? method : generated < 0 ? type : "a lambda in " + type.substring(0, generated);
    }

    private static Object unwrap(Object slot) {
        return slot instanceof SlotAdapter<?, ?, ?> adapter ? unwrap(adapter.original) : slot;
    }

    private static @Nullable Object serializedLambda(Object slot) {
        if (!(slot instanceof Serializable) || !slot.getClass().isSynthetic()) {
            return null;
        }
        try (Peek peek = new Peek()) {
            peek.writeObject(slot);
            return peek.seen != null && peek.seen.getClass().getName().equals("java.lang.invoke.SerializedLambda")
                    ? peek.seen
                    : null;
        } catch (IOException | LinkageError notDescribable) {
            return null;
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof SlotIdentity that)
                || !owner.equals(that.owner)
                || !method.equals(that.method)
                || captured.length != that.captured.length) {
            return false;
        }
        for (int i = 0; i < captured.length; i++) {
            Object mine = captured[i];
            // Two equal lists are two receivers; only a captured primitive comes in a new box each time.
            if (mine != that.captured[i] && !(isBox(mine) && Objects.equals(mine, that.captured[i]))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isBox(@Nullable Object value) {
        return (value instanceof Number || value instanceof Character)
                && value.getClass().getName().startsWith("java.lang.");
    }

    @Override
    public int hashCode() {
        return method.hashCode();
    }

    /** Stops at the first object, so nothing that the slot captured is visited. */
    private static final class Peek extends ObjectOutputStream {
        @Nullable
        Object seen;

        Peek() throws IOException {
            super(new ByteArrayOutputStream());
            enableReplaceObject(true);
        }

        @Override
        protected @Nullable Object replaceObject(Object object) {
            seen = object;
            return null;
        }
    }
}
