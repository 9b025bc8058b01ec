package shrink;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Which pairs of slots each kind of build takes for one slot. The table in docs/android.md follows this one. */
final class SlotForms {
    private SlotForms() {}

    enum Build {
        JVM,
        OBFUSCATED,
        ANDROID
    }

    private enum Outcome {
        SAME,
        DIFFERENT,
        /** Taken for different slots, with the warning that the library cannot tell. */
        WARNED
    }

    private static final List<Outcome> YES = List.of(Outcome.SAME);
    private static final List<Outcome> NO = List.of(Outcome.DIFFERENT);
    private static final List<Outcome> WARNS = List.of(Outcome.WARNED);
    private static final List<Outcome> YES_OR_WARNS = List.of(Outcome.SAME, Outcome.WARNED);
    private static final List<Outcome> NO_OR_WARNS = List.of(Outcome.DIFFERENT, Outcome.WARNED);

    private record Form(String name, List<Outcome> jvm, List<Outcome> obfuscated, List<Outcome> android) {
        List<Outcome> allowedIn(Build build) {
            return List.of(jvm, obfuscated, android).get(build.ordinal());
        }
    }

    private static final List<Form> FORMS = List.of(
            new Form("one slot object", YES, YES, YES),
            new Form("Java reference, one place", YES, YES, YES),
            new Form("Java reference, two places", YES, YES, YES_OR_WARNS),
            new Form("Java lambda, one place", YES, YES, YES),
            new Form("Kotlin reference, one place", YES, YES, YES),
            new Form("Kotlin reference, two places", YES, YES, YES),
            new Form("Kotlin reference of no argument, one place", YES, YES, YES),
            new Form("Kotlin reference of no argument, two places", YES, YES_OR_WARNS, YES_OR_WARNS),
            new Form("Kotlin reference in a val", YES, YES, YES_OR_WARNS),
            new Form("Kotlin function in a val", WARNS, YES_OR_WARNS, YES_OR_WARNS),
            new Form("suspending reference", YES, YES, YES),
            new Form("key", YES, YES, YES),
            new Form("other receivers", NO, NO, NO),
            new Form("other captured values", NO, NO, NO_OR_WARNS),
            new Form("other Java methods", NO, NO, NO_OR_WARNS),
            new Form("other Kotlin methods", NO, NO, NO),
            new Form("other Kotlin methods of no argument", NO, NO_OR_WARNS, NO_OR_WARNS),
            new Form("other lambdas around one reference", NO, NO_OR_WARNS, NO_OR_WARNS));

    /** Tries every form, and returns a summary. */
    static String check(Jvm jvm, Build build) throws IOException, InterruptedException {
        List<String> wrong = new ArrayList<>();
        List<String> warned = new ArrayList<>();
        for (Form form : FORMS) {
            Outcome outcome = outcomeOf(jvm.run(App.SLOT_FORMS_MAIN, form.name()));
            if (!form.allowedIn(build).contains(outcome)) {
                wrong.add(form.name() + ": " + outcome + ", but must be " + form.allowedIn(build));
            } else if (outcome == Outcome.WARNED) {
                warned.add(form.name());
            }
        }
        if (!wrong.isEmpty()) {
            throw new AssertionError(String.join("\n", wrong));
        }
        return FORMS.size() + " as documented, with a warning for: " + String.join("; ", warned);
    }

    private static Outcome outcomeOf(Jvm.Output output) {
        long warnings =
                output.err().lines().filter(line -> line.contains("key(")).count();
        boolean same = output.out().startsWith("recognised: true");
        if (warnings > (same ? 0 : 1)) {
            throw new AssertionError("Too many warnings:\n" + output.out() + "\n" + output.err());
        }
        return same ? Outcome.SAME : warnings == 1 ? Outcome.WARNED : Outcome.DIFFERENT;
    }
}
