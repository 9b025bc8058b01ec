package shrink;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The sample app as a shrinker gets it. */
final class App {
    static final String PORTABLE_MAIN = "sample.MainKt";
    static final String DESKTOP_MAIN = "sample.desktop.MainKt";
    static final String SLOT_FORMS_MAIN = "sample.SlotFormsKt";

    /** The sample and this project's libraries. */
    static final List<Path> OWN = locations(
            sample.Checks.class,
            dev.signals.Signal.class,
            dev.signals.coroutines.SignalOwner.class,
            dev.signals.collections.Rows.class,
            dev.signals.interop.Signals.class);

    static final List<Path> DEPENDENCIES = locations(
            kotlin.Unit.class,
            kotlinx.coroutines.Job.class,
            org.pcollections.PVector.class,
            org.jetbrains.annotations.NotNull.class,
            org.jspecify.annotations.Nullable.class);

    static final List<Path> ALL =
            Stream.concat(OWN.stream(), DEPENDENCIES.stream()).toList();

    private App() {}

    private static List<Path> locations(Class<?>... types) {
        return Stream.of(types).map(Jars::containing).toList();
    }

    /** The classes of some jars, by entry name. */
    static Map<String, byte[]> classes(List<Path> jars) throws IOException {
        Map<String, byte[]> classes = new TreeMap<>();
        for (Path jar : jars) {
            classes.putAll(Jars.read(jar));
        }
        classes.keySet()
                .removeIf(name ->
                        !name.endsWith(".class") || name.startsWith("META-INF/") || name.equals("module-info.class"));
        return classes;
    }

    /**
     * Writes the rules of an app that has none of its own but its entry points. As in an Android build, a jar's rules
     * for one shrinker replace its general ones.
     */
    static Path writeRules(Path file, String shrinker, List<String> mains) throws IOException {
        List<String> rules = new ArrayList<>();
        for (String main : mains) {
            rules.add("-keep class " + main + " { public static void main(java.lang.String[]); }");
        }
        // Both are in the Android Gradle plugin's defaults. kotlinx.coroutines refers to these packages.
        rules.add("-allowaccessmodification");
        rules.add("-dontwarn android.**");
        for (Path jar : ALL) {
            Map<String, byte[]> entries = Jars.read(jar);
            List<String> specific = texts(entries, "META-INF/com.android.tools/" + shrinker + "/");
            rules.addAll(specific.isEmpty() ? texts(entries, "META-INF/proguard/") : specific);
        }
        return Files.write(file, rules);
    }

    private static List<String> texts(Map<String, byte[]> entries, String directory) {
        return entries.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(directory))
                .map(entry -> new String(entry.getValue(), StandardCharsets.UTF_8))
                .toList();
    }
}
