package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableSignal;
import dev.signals.SignalTimer;
import dev.signals.loop.EventLoop;
import dev.signals.support.ChildJvm;
import dev.signals.support.Garbage;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A discarded class loader is collected, though the threads that ran its code live on. */
@Timeout(180)
class ClassLoaderLeakTest {
    @Test
    void theLibrarysOwnLoaderIsCollected() throws Exception {
        inChild("library");
    }

    @Test
    void aPluginsLoaderIsCollectedWhileTheHostsSignalAndTimerLive() throws Exception {
        inChild("plugin");
    }

    @Test
    void timersThatNobodyStoppedKeepNoLoaderOnceTheirLoopsAndExecutorsHaveStopped() throws Exception {
        inChild("untidy");
    }

    private static void inChild(String what) throws Exception {
        List<String> options = List.of("-Xmx64m", "-XX:TieredStopAtLevel=1");
        ChildJvm.run(Duration.ofMinutes(2), options, Main.class, what);
    }

    static final class Main {
        public static void main(String[] args) throws Exception {
            ChildJvm.failFast();
            Garbage garbage = new Garbage();
            ExecutorService pool = Executors.newSingleThreadExecutor();
            pool.submit(() -> {}).get(); // A thread made later would itself remember the code that made it.
            if (args[0].equals("library")) {
                runPlugin(garbage, "dev.signals.", null, pool);
                garbage.assertCollected();
            } else if (args[0].equals("untidy")) {
                runUntidy(garbage, "dev.signals.");
                runUntidy(garbage, UntidyApplication.class.getName());
                garbage.assertCollected();
            } else {
                MutableSignal<Object> signal = new MutableSignal<>();
                try (EventLoop host = EventLoop.start("host");
                        SignalTimer timer = new SignalTimer(host)) {
                    runPlugin(garbage, Plugin.class.getName(), signal, pool);
                    timer.start(Duration.ofHours(1)); // Keeps the clock's thread, which the plug-in started.
                    garbage.assertCollected();
                    assertThat(signal.connectionCount()).isZero();
                }
            }
            pool.shutdown();
        }

        private static void runUntidy(Garbage garbage, String prefix) throws Exception {
            try (OwnCopies loader = garbage.watch("the loader of " + prefix, new OwnCopies(prefix))) {
                Object application = loader.loadClass(UntidyApplication.class.getName())
                        .getConstructor()
                        .newInstance();
                assertThat(((Callable<?>) application).call()).isEqualTo(13);
            }
        }

        @SuppressWarnings("unchecked")
        private static void runPlugin(Garbage garbage, String prefix, Object signal, Executor pool) throws Exception {
            try (OwnCopies loader = garbage.watch("the class loader", new OwnCopies(prefix))) {
                Object plugin = loader.loadClass(Plugin.class.getName())
                        .getConstructor()
                        .newInstance();
                assertThat(plugin.getClass().getClassLoader()).isSameAs(loader);
                assertThat(((BiFunction<Object, Executor, Integer>) plugin).apply(signal, pool))
                        .isEqualTo(5);
            }
        }
    }

    /** Defines its own copy of each class whose name has the prefix. */
    private static final class OwnCopies extends URLClassLoader {
        private final String prefix;

        OwnCopies(String prefix) {
            super(new URL[] {locationOf(MutableSignal.class), locationOf(Plugin.class)});
            this.prefix = prefix;
        }

        private static URL locationOf(Class<?> type) {
            return type.getProtectionDomain().getCodeSource().getLocation();
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(prefix)) {
                return super.loadClass(name, resolve);
            }
            Class<?> known = findLoadedClass(name);
            return known != null ? known : findClass(name);
        }
    }
}
