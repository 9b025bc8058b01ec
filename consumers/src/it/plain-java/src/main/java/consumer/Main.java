package consumer;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.interop.Signals;
import dev.signals.loop.EventLoop;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A Java project gets a working library, and neither Kotlin nor a test dependency with it. */
public final class Main {
    public static void main(String[] args) throws Exception {
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            String name = Path.of(entry).getFileName().toString();
            if (!name.matches("classes|(signals-core|signals-java-interop|jspecify)-.*")) {
                throw new AssertionError("Unexpected dependency: " + name);
            }
        }

        MutableSignal<String> said = new MutableSignal<>();
        List<String> heard = new ArrayList<>();
        try (EventLoop loop = EventLoop.start("worker")) {
            said.connect(
                    new SignalObject(loop),
                    ConnectionType.BLOCKING_QUEUED,
                    text -> heard.add(text + " " + loop.isCurrent()));
            CompletableFuture<String> next = Signals.next(said);
            Signals.emitAsync(said, "hello").get(60, TimeUnit.SECONDS);
            heard.add(next.get(60, TimeUnit.SECONDS));
        }
        if (!heard.equals(List.of("hello true", "hello"))) {
            throw new AssertionError("Heard " + heard);
        }
    }
}
