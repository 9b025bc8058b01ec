package consumer;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.interop.Signals;
import dev.signals.loop.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A private method is a slot in a module that opens nothing, on an image with no optional JDK module. */
public final class Main {
    private final List<String> heard = new ArrayList<>();

    public static void main(String[] args) throws Exception {
        for (String optional : List.of("java.desktop", "java.management", "jdk.jfr")) {
            check(ModuleLayer.boot().findModule(optional).isEmpty(), "the image lacks " + optional);
        }
        try (EventLoop loop = EventLoop.start("worker")) {
            new Main().run(new SignalObject(loop));
        }
    }

    private void run(SignalObject receiver) throws Exception {
        MutableSignal<String> said = new MutableSignal<>();
        ConnectOptions unique =
                ConnectOptions.of(ConnectionType.BLOCKING_QUEUED).unique();
        check(said.connect(receiver, unique, this::hear).isConnected(), "the first unique connect succeeds");
        check(!said.connect(receiver, unique, this::hear).isConnected(), "the second unique connect is refused");

        CompletableFuture<String> next = Signals.next(said);
        said.emit("first");
        check(next.get(60, TimeUnit.SECONDS).equals("first"), "the future gets the value");

        check(said.disconnect(this::hear), "disconnect finds the slot");
        said.emit("second");
        check(heard.equals(List.of("first")), "the slot ran once, but heard " + heard);
    }

    private void hear(String text) {
        heard.add(text);
    }

    private static void check(boolean holds, String expectation) {
        if (!holds) {
            throw new AssertionError("Expected that " + expectation);
        }
    }
}
