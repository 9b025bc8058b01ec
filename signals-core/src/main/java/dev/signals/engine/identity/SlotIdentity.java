package dev.signals.engine.identity;

import dev.signals.spi.Named;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether two slots are the same, for {@code unique} and {@code disconnect}. Each evaluation of {@code
 * obj::method} makes a new object that equals no other, so a lambda is compared by its code and by what it captured.
 * Any other slot is compared with {@code equals}.
 */
public final class SlotIdentity {
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private SlotIdentity() {}

    /** Returns what {@link #areSame} compares. It uses reflection, so a caller may want to keep the result. */
    public static Object of(Object slot) {
        Object inner = unwrap(slot);
        if (!isGenerated(inner)) {
            return inner;
        }
        Object description = LambdaProbe.describe(inner);
        return description == null ? DesugaredLambdas.identity(inner) : MethodReferences.identity(description);
    }

    /**
     * Compares two results of {@link #of}, or keys. It may call the user's {@code equals}. Where the compiler has left
     * too little to tell, it returns false, and the first time says so on standard error.
     */
    public static boolean areSame(Object first, @Nullable Object second) {
        if (first instanceof LambdaIdentity one && second instanceof LambdaIdentity other) {
            boolean same = one.isSameAs(other);
            if (!same && one.mayBeSameAs(other) && !WARNED.getAndSet(true)) {
                System.err.println("Signals: unique() or disconnect(slot) cannot tell whether two slots are the same,"
                        + " and takes them for different ones. This happens to some method references after"
                        + " desugaring or obfuscation, and to a Kotlin function held in a variable. Connect with"
                        + " ConnectOptions.key(...), in Kotlin connectOptions(key = ...), and use disconnectKey."
                        + " This warning appears only once.");
            }
            return same;
        }
        return second != null && LambdaIdentity.referenceOr(first).equals(LambdaIdentity.referenceOr(second));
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
        Object description = isGenerated(inner) ? LambdaProbe.describe(inner) : null;
        String method = description == null ? null : MethodReferences.methodName(description);
        String type = inner.getClass().getName();
        int generated = type.indexOf("$$");
        return method != null ? method : generated < 0 ? type : "a lambda in " + type.substring(0, generated);
    }

    private static Object unwrap(Object slot) {
        return slot instanceof SlotAdapter<?, ?, ?> adapter ? unwrap(adapter.original) : slot;
    }

    private static boolean isGenerated(Object slot) {
        return slot instanceof Serializable && slot.getClass().isSynthetic();
    }

    /**
     * Returns whether an object is Kotlin's {@code obj::method}, which has a useful {@code equals}. Class names do not
     * survive obfuscation, but no other generated, serialisable class overrides that method.
     */
    static boolean isKotlinReference(@Nullable Object value) {
        try {
            return value != null
                    && isGenerated(value)
                    && value.getClass().getMethod("equals", Object.class).getDeclaringClass() != Object.class;
        } catch (NoSuchMethodException | LinkageError unreadable) {
            return false;
        }
    }
}
