package dev.signals.engine.identity;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Gets a lambda's description of itself by starting to serialise it, which needs no access to the lambda's module. It
 * stops at the first object, so nothing that the lambda captured is visited.
 */
final class LambdaProbe extends ObjectOutputStream {
    private @Nullable Object seen;

    private LambdaProbe() throws IOException {
        super(new ByteArrayOutputStream());
        enableReplaceObject(true);
    }

    /** Returns a {@code SerializedLambda}, a class that Android lacks, or null if the lambda has been desugared. */
    static @Nullable Object describe(Object lambda) {
        try (LambdaProbe probe = new LambdaProbe()) {
            probe.writeObject(lambda);
            Object seen = probe.seen;
            return seen != null && seen.getClass().getName().equals("java.lang.invoke.SerializedLambda") ? seen : null;
        } catch (IOException | LinkageError notDescribable) {
            return null;
        }
    }

    @Override
    protected @Nullable Object replaceObject(Object object) {
        seen = object;
        return null;
    }
}
