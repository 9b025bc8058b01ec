package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.EventLoop;
import dev.signals.support.ChildJvm;
import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What only a JVM that has done nothing else can show. */
class FreshJvmTest {
    @Test
    void signalsNeedsOnlyJavaBase() throws Exception {
        assertThat(ChildJvm.run(Server.class, "--limit-modules", "java.base")).contains("[1, 1] desktop=false");
    }

    @Test
    void theSwingLoopKnowsItsThreadFromTheStartAndLetsTheProgramEnd() throws Exception {
        assertThat(ChildJvm.run(FirstCall.class, "-Djava.awt.headless=true")).contains("deadlock seen");
    }

    static final class Server {
        public static void main(String[] args) {
            System.out.println(Signals.class.getMethods().length); // Resolves every type in a signature.
            MutableSignal<Integer> from = new MutableSignal<>();
            MutableSignal<Integer> to = new MutableSignal<>();
            List<Integer> seen = new ArrayList<>();
            Signals.toPublisher(from).subscribe(Signals.toSubscriber(to));
            Signal<Integer> heard =
                    Signals.<Integer, Slot<Integer>>fromListener(to::connect, to::disconnect, emit -> emit::accept);
            CompletableFuture<Integer> next = Signals.next(heard);
            try (EventLoop loop = EventLoop.start("worker")) {
                Signals.connect(from, loop, BLOCKING_QUEUED, seen::add);
                Signals.emitAsync(from, 1).join();
            }
            seen.add(next.join());
            System.out.println(seen + " desktop="
                    + ModuleLayer.boot().findModule("java.desktop").isPresent());
        }
    }

    static final class FirstCall {
        public static void main(String[] args) {
            SignalObject view = new SignalObject(SwingLoop.get());
            Object lock = new Object();
            synchronized (lock) {
                EventQueue.invokeLater(() -> {
                    synchronized (lock) {
                        view.close();
                    }
                });
                try {
                    view.invokeAndWait(() -> 1);
                } catch (DeadlockException expected) {
                    System.out.println("deadlock seen");
                }
            }
        }
    }
}
