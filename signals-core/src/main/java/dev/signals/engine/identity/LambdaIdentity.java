package dev.signals.engine.identity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A lambda or method reference, as the code that it runs and the values that it captured. */
final class LambdaIdentity {
    private final Object code;
    private final List<@Nullable Object> captured;

    /** Whether {@link #code} stands for one call site, so that a reference written elsewhere would have other code. */
    private final boolean perCallSite;

    /** The Kotlin reference that the lambda appears to do nothing but call. */
    private final @Nullable Object reference;

    LambdaIdentity(Object code, @Nullable Object[] captured, boolean perCallSite, @Nullable Object reference) {
        this.code = code;
        this.captured = Arrays.asList(captured);
        this.perCallSite = perCallSite;
        this.reference = reference;
    }

    /** Returns the Kotlin reference inside an identity if there is one, and else the identity itself. */
    static Object referenceOr(Object identity) {
        return identity instanceof LambdaIdentity lambda && lambda.reference != null ? lambda.reference : identity;
    }

    boolean isSameAs(LambdaIdentity other) {
        // A reference that is written twice makes two objects. One object in two lambdas was held in a variable, and
        // those lambdas may do different things with it.
        if (reference != null && other.reference != null && reference != other.reference) {
            return reference.equals(other.reference);
        }
        return code.equals(other.code) && areSameValues(captured, other.captured);
    }

    /** Returns whether the two could be one reference written in two places. */
    boolean mayBeSameAs(LambdaIdentity other) {
        // R8 merges lambda classes and adds a field that numbers them, so after it equal code proves nothing.
        boolean codeMayDiffer = !code.equals(other.code) || code instanceof Class;
        return perCallSite && other.perCallSite && codeMayDiffer && areSameValues(objects(), other.objects());
    }

    /** Returns what was captured, without the primitives. */
    private List<@Nullable Object> objects() {
        List<@Nullable Object> objects = new ArrayList<>();
        for (Object value : captured) {
            if (value != null && !isBox(value)) {
                objects.add(value);
            }
        }
        return objects;
    }

    private static boolean areSameValues(List<@Nullable Object> first, List<@Nullable Object> second) {
        if (first.size() != second.size()) {
            return false;
        }
        for (int i = 0; i < first.size(); i++) {
            Object mine = first.get(i);
            // Two equal lists are two receivers. Only a captured primitive comes in a new box each time.
            if (mine != second.get(i) && !(isBox(mine) && Objects.equals(mine, second.get(i)))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isBox(@Nullable Object value) {
        return (value instanceof Number || value instanceof Character || value instanceof Boolean)
                && value.getClass().getName().startsWith("java.lang.");
    }
}
