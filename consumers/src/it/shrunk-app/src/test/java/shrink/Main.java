package shrink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import shrink.SlotForms.Build;

/**
 * Builds the sample app in each way and runs its checks. It uses ProGuard, or the R8 jar that the environment variable
 * {@code SIGNALS_R8_JAR} names. The arguments are a directory to work in and Android's signature file.
 */
public final class Main {
    private static final List<String> ANDROID_MAINS = List.of(App.PORTABLE_MAIN, App.SLOT_FORMS_MAIN);
    private static final List<String> DESKTOP_MAINS = List.of(App.DESKTOP_MAIN, App.SLOT_FORMS_MAIN);

    private static final List<String> SMALL_APPS = List.of(
            "WithSlot",
            "WithWeakSlot",
            "WithObserver",
            "WithLoopThread",
            "WithSharedFlowKt",
            "WithFlowKt",
            "WithStateFlowKt",
            "WithLoopKt");

    /** What a program must not pay for unless it uses it. */
    private static final List<String> OPTIONAL =
            List.of("dev.signals.meta.", "dev.signals.testing.", "dev.signals.engine.flowcontrol.BufferGate");

    private final List<String> report = new ArrayList<>();
    private boolean failed;

    private Main() {}

    public static void main(String[] arguments) throws Exception {
        Path work = Files.createDirectories(Path.of(arguments[0]));
        String r8 = System.getenv("SIGNALS_R8_JAR");
        Main main = new Main();
        if (r8 == null) {
            main.step("Fields that are only written", WriteOnlyFields::check);
            main.checkDesktop("Unshrunk", new Jvm(App.ALL), Build.JVM);
            main.checkDesktop("ProGuard", ProGuard.build(work, DESKTOP_MAINS), Build.OBFUSCATED);
        } else {
            Path android = AndroidLibrary.write(Path.of(arguments[1]), work.resolve("android.jar"));
            main.checkR8(new R8(Path.of(r8), android, work));
        }
        Files.write(work.resolve("report.txt"), main.report);
        System.exit(main.failed ? 1 : 0);
    }

    private void checkR8(R8 r8) throws IOException, InterruptedException {
        step("Version", r8::version);
        checkAndroid("Android debug", r8.androidDebug());
        checkAndroid(
                "Android release", r8.androidRelease("release", ANDROID_MAINS).jvm());
        checkDesktop("Desktop release", r8.desktopRelease(DESKTOP_MAINS), Build.OBFUSCATED);
        for (String app : SMALL_APPS) {
            step("Small app " + app, () -> checkSmallApp(r8, app));
        }
    }

    private void checkAndroid(String name, Jvm jvm) {
        step(name, () -> jvm.run(App.PORTABLE_MAIN).out());
        step(name + ", forms of slot", () -> SlotForms.check(jvm, Build.ANDROID));
    }

    private void checkDesktop(String name, Jvm jvm, Build build) {
        step(
                name + ", java.base only",
                () -> jvm.baseOnly().run(App.DESKTOP_MAIN).out());
        step(name + ", full JDK", () -> jvm.run(App.DESKTOP_MAIN, "full").out());
        step(name + ", forms of slot", () -> SlotForms.check(jvm, build));
    }

    /** A small app shows what breaks when R8 can remove most of the library. */
    private static String checkSmallApp(R8 r8, String app) throws IOException, InterruptedException {
        String main = "sample.small." + app;
        R8.Release release = r8.androidRelease(app, List.of(main));
        String printed = release.jvm().run(main).out();
        List<String> needless = release.mapping()
                .lines()
                .filter(line -> OPTIONAL.stream().anyMatch(line::startsWith))
                .toList();
        if (!printed.equals("works") || !needless.isEmpty()) {
            throw new AssertionError("It printed '" + printed + "', and kept these without need: " + needless);
        }
        return release.dexBytes() + " bytes of dex";
    }

    private void step(String name, Callable<String> body) {
        String line;
        try {
            line = name + ": " + body.call();
        } catch (Exception | AssertionError failure) {
            failed = true;
            line = name + ": FAILED\n" + failure;
        }
        System.out.println(line);
        report.add(line);
    }
}
