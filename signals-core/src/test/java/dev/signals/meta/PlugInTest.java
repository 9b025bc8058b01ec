package dev.signals.meta;

import static dev.signals.meta.MetaObjectTest.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalObject;
import dev.signals.support.Garbage;
import java.io.File;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The meta-object on classes from other modules and other class loaders. */
class PlugInTest {
    private static final String PLUG_IN = """
            package plug;

            import dev.signals.*;
            import dev.signals.meta.*;

            public class PlugIn extends SignalObject implements java.util.function.Function<String, Object> {
                private final MutableSignal<Integer> changed = new MutableSignal<>(this);
                private int sum;

                public Signal<Integer> changed() { return changed; }

                @Invokable public void add(int value) { sum += value; }

                @Invokable private void subtract(int value) { sum -= value; }

                @Override public Object apply(String slot) {
                    MetaObject.of("a class that outlives the library");
                    MetaObject.connect(this, "changed", this, slot);
                    changed.emit(7);
                    return sum + " " + Snapshot.of(this).toText().lines().toList().get(1).strip().split(" ->")[0];
                }
            }
            """;

    @TempDir
    static Path folder;

    private static Path shut;

    @BeforeAll
    static void compileTheShutModule() throws Exception {
        shut = compile("shut", "");
    }

    @Test
    void aModuleThatIsNotOpenIsToldTheLineThatMendsIt() throws Exception {
        String line = "opens plug to dev.signals;";
        Function<String, Object> plugIn = inLayer(shut);
        refused(() -> plugIn.apply("subtract"), "plug.PlugIn.subtract", "module app", "module-info.java: " + line);
        assertThat(inLayer(compile("open", line)).apply("subtract")).isEqualTo("-7 changed");
    }

    @Test
    void publicMembersOfAnExportedPackageNeedNoOpening() throws Exception {
        assertThat(inLayer(shut).apply("add")).isEqualTo("7 (a signal)");
    }

    @Test
    void theCacheLetsAPlugInsLoaderGo() throws Exception {
        assertThat(Garbage.isCollected(useAndDrop(PlugInTest.class.getClassLoader(), type -> {
                    MetaObject first = MetaObject.of(type);
                    assertThat(create(type).apply("subtract")).isEqualTo("-7 changed");
                    assertThat(MetaObject.of(type)).isSameAs(first);
                })))
                .isTrue();
    }

    @Test
    void theCacheLetsGoOfALoaderThatHoldsTheLibraryToo() throws Exception {
        assertThat(Garbage.isCollected(useAndDrop(ClassLoader.getPlatformClassLoader(), type -> {
                    assertThat(create(type).apply("subtract")).isEqualTo("-7 changed");
                })))
                .isTrue();
    }

    @Test
    void theCacheWithoutClassValueReadsOnceAndLetsGoToo() throws Exception {
        AtomicInteger reads = new AtomicInteger();
        ClassCache<List<Object>> cache = new ClassCache<>(type -> List.of(type, reads.incrementAndGet()), false);
        assertThat(Garbage.isCollected(useAndDrop(
                        PlugInTest.class.getClassLoader(),
                        type -> assertThat(cache.get(type)).isSameAs(cache.get(type)))))
                .isTrue();
        // The cache is still in use, so it was not collected with the loader.
        assertThat(cache.get(String.class)).containsExactly(String.class, 2);
    }

    @Test
    void aSignatureLoadsNoClass() throws Exception {
        List<String> asked = new ArrayList<>();
        URL[] path = {shut.toUri().toURL(), home(SignalObject.class).toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                asked.add(name);
                return super.loadClass(name, resolve);
            }
        }) {
            Thread.currentThread().setContextClassLoader(loader);
            Function<String, Object> plugIn = create(loader.loadClass("plug.PlugIn"));
            refused(() -> plugIn.apply("add(plug.Bait<javax.swing.Bait>)"), "Did you mean add(int)?");
        } finally {
            Thread.currentThread().setContextClassLoader(PlugInTest.class.getClassLoader());
        }
        assertThat(asked).contains(SignatureParser.class.getName()).noneMatch(name -> name.contains("Bait"));
    }

    @Test
    void theKeepRulesShipWhereShrinkersLook() throws Exception {
        assertThat(home(SignalObject.class).resolve("META-INF/proguard/signals.pro"))
                .content()
                .contains("-if class " + MetaObject.class.getName(), "@" + Invokable.class.getName() + " <methods>;");
    }

    private static WeakReference<ClassLoader> useAndDrop(ClassLoader parent, Consumer<Class<?>> use) throws Exception {
        URL[] path = {shut.toUri().toURL(), home(SignalObject.class).toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(path, parent)) {
            use.accept(loader.loadClass("plug.PlugIn"));
            return new WeakReference<>(loader);
        }
    }

    private static Function<String, Object> inLayer(Path module) throws Exception {
        Configuration modules = ModuleLayer.boot()
                .configuration()
                .resolve(ModuleFinder.of(module, home(SignalObject.class)), ModuleFinder.of(), Set.of("app"));
        ModuleLayer layer =
                ModuleLayer.boot().defineModulesWithOneLoader(modules, ClassLoader.getPlatformClassLoader());
        return create(layer.findLoader("app").loadClass("plug.PlugIn"));
    }

    @SuppressWarnings("unchecked")
    private static Function<String, Object> create(Class<?> type) {
        try {
            return (Function<String, Object>) type.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot create the plug-in", e);
        }
    }

    private static Path compile(String name, String opens) throws Exception {
        Path sources = Files.createDirectories(folder.resolve(name + "-src/plug"));
        Path source = Files.writeString(sources.resolve("PlugIn.java"), PLUG_IN);
        Path descriptor = Files.writeString(
                sources.resolveSibling("module-info.java"),
                "module app { requires dev.signals; exports plug; " + opens + " }");
        Path classes = folder.resolve(name);
        String modulePath = home(SignalObject.class) + File.pathSeparator + home(Nullable.class);
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        null,
                        null,
                        "-proc:none",
                        "-p",
                        modulePath,
                        "-d",
                        classes.toString(),
                        descriptor.toString(),
                        source.toString());
        assertThat(status).isZero();
        return classes;
    }

    private static Path home(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
