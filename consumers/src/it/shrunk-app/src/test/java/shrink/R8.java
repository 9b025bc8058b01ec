package shrink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/**
 * Builds the app with D8 and R8. For Android it takes their dex output, since their class file output keeps lambdas as
 * they are and leaves out some optimisations.
 */
final class R8 {
    private final Jvm tool;
    private final Path work;
    private final Path android;
    private final Path own;
    private final Path dependencies;

    /** A release build, with the size of its dex and the original names of what it kept. */
    record Release(Jvm jvm, long dexBytes, String mapping) {}

    R8(Path jar, Path android, Path work) throws IOException {
        this.tool = new Jvm(List.of(jar));
        this.work = work;
        this.android = android;
        Map<String, byte[]> classes = App.classes(App.OWN);
        classes.replaceAll((name, bytes) -> unsealed(bytes));
        this.own = Jars.write(work.resolve("own.jar"), classes);
        this.dependencies = Jars.write(work.resolve("dependencies.jar"), App.classes(App.DEPENDENCIES));
    }

    /** Old versions of R8 refuse sealed classes. Later ones drop the attribute themselves, for API 26. */
    private static byte[] unsealed(byte[] bytes) {
        ClassNode type = new ClassNode();
        new ClassReader(bytes).accept(type, 0);
        type.permittedSubclasses = null;
        ClassWriter writer = new ClassWriter(0);
        type.accept(writer);
        return writer.toByteArray();
    }

    String version() throws IOException, InterruptedException {
        return tool.run("com.android.tools.r8.R8", "--version").out();
    }

    Jvm androidDebug() throws IOException, InterruptedException {
        Path dex = Files.createDirectories(work.resolve("debug"));
        run("D8", "--debug", "--min-api", 26, "--lib", android, "--classpath", dependencies, "--output", dex, own);
        return Dex.onJvm(dex, List.of(dependencies));
    }

    /** Runs R8 in full mode, which is its default. */
    Release androidRelease(String name, List<String> mains) throws IOException, InterruptedException {
        Path dex = Files.createDirectories(work.resolve(name));
        Path mapping = shrink(name, mains, "--min-api", 26, "--lib", android, "--output", dex);
        return new Release(
                Dex.onJvm(dex, List.of()), Files.size(dex.resolve("classes.dex")), Files.readString(mapping));
    }

    Jvm desktopRelease(List<String> mains) throws IOException, InterruptedException {
        Path jar = work.resolve("desktop.jar");
        // R8 3.3 renames Function0.invoke, but not in every lambda that implements it.
        Path rule = Files.writeString(
                work.resolve("lambdas.pro"), "-keepclassmembernames interface kotlin.jvm.functions.* { *; }");
        shrink(
                "desktop",
                mains,
                "--classfile",
                "--no-desugaring",
                "--pg-conf",
                rule,
                "--lib",
                Jvm.HOME,
                "--output",
                jar);
        return new Jvm(List.of(jar));
    }

    private Path shrink(String name, List<String> mains, Object... target) throws IOException, InterruptedException {
        Path rules = App.writeRules(work.resolve(name + ".pro"), "r8", mains);
        Path mapping = work.resolve(name + ".map");
        List<Object> arguments = new ArrayList<>(List.of(target));
        arguments.addAll(List.of("--release", "--pg-conf", rules, "--pg-map-output", mapping, own, dependencies));
        run("R8", arguments.toArray());
        return mapping;
    }

    private void run(String program, Object... arguments) throws IOException, InterruptedException {
        tool.run(
                "com.android.tools.r8." + program,
                List.of(arguments).stream().map(Object::toString).toList());
    }
}
