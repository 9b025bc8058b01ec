package shrink;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Shrinks, optimises and obfuscates the app with ProGuard, as for a desktop release. */
final class ProGuard {
    private static final List<String> MODULES =
            List.of("java.base", "java.desktop", "java.instrument", "java.management", "jdk.jfr", "jdk.unsupported");

    private ProGuard() {}

    static Jvm build(Path work, List<String> mains) throws IOException, InterruptedException {
        Path output = work.resolve("proguard.jar");
        List<String> arguments = new ArrayList<>(List.of(
                "-injars " + quoted(Jars.write(work.resolve("proguard-input.jar"), App.classes(App.ALL))),
                "-outjars " + quoted(output),
                "-include " + quoted(App.writeRules(work.resolve("proguard.pro"), "proguard", mains)),
                "-printmapping " + quoted(work.resolve("proguard.map")),
                // This optimisation makes kotlinx.coroutines fail verification, with or without Signals.
                "-optimizations !method/specialization/*",
                "-dontnote"));
        for (String module : MODULES) {
            Path jmod = Jvm.HOME.resolve("jmods/" + module + ".jmod");
            arguments.add("-libraryjars " + quoted(jmod) + "(!**.jar;!module-info.class)");
        }
        List<Path> tools = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .toList();
        new Jvm(tools).run("proguard.ProGuard", arguments);
        return new Jvm(List.of(output));
    }

    private static String quoted(Path path) {
        return "'" + path + "'";
    }
}
