package dev.signals.internal;

import org.jspecify.annotations.Nullable;

/** Gathers and rethrows failures. */
public final class Failures {
    private Failures() {}

    /** Returns the first failure with the next suppressed, unless only the next is an {@code Error}. */
    public static Throwable add(@Nullable Throwable first, Throwable next) {
        if (first == null || first == next) {
            return next;
        }
        if (next instanceof Error && !(first instanceof Error)) {
            next.addSuppressed(first);
            return next;
        }
        first.addSuppressed(next);
        return first;
    }

    /** Runs one step of a clean-up that must go on whatever fails, and returns the failures so far. */
    public static @Nullable Throwable attempt(@Nullable Throwable earlier, Runnable step) {
        try {
            step.run();
            return earlier;
        } catch (Throwable failure) {
            return add(earlier, failure);
        }
    }

    /** Throws the failure, if any, as it is: a Kotlin slot may throw a checked exception. */
    public static void rethrow(@Nullable Throwable failure) {
        if (failure != null) {
            Failures.<RuntimeException>sneak(failure);
        }
    }

    /** Attaches a note, unless an exception that is thrown again and again has one of that class already. */
    public static void annotate(Throwable failure, Throwable note) {
        for (Throwable present : failure.getSuppressed()) {
            if (present.getClass() == note.getClass()) {
                return;
            }
        }
        failure.addSuppressed(note);
    }

    @SuppressWarnings("unchecked")
    private static <E extends Throwable> void sneak(Throwable failure) throws E {
        throw (E) failure;
    }

    /** Gives a failure that nobody else will take to the uncaught-exception handler of the calling thread. */
    @SuppressWarnings("CatchAndPrintStackTrace") // The last outlet there is.
    public static void reportUncaught(Throwable error, Object source) {
        Thread thread = Thread.currentThread();
        try {
            noteSource(error, source);
            thread.getUncaughtExceptionHandler().uncaughtException(thread, error);
        } catch (Throwable failure) {
            add(failure, error).printStackTrace();
        }
    }

    /** Attaches a note that says where a failure came from. */
    public static void noteSource(Throwable error, Object source) {
        annotate(error, new Origin("in " + source));
    }

    /** Tells an uncaught-exception handler, which takes no source, where a failure came from. */
    private static final class Origin extends Exception {
        Origin(String message) {
            super(message, null, false, false);
        }
    }
}
