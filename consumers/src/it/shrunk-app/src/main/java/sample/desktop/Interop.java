package sample.desktop;

import static sample.ChecksKt.collectGarbage;
import static sample.ChecksKt.expect;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.interop.Signals;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import sample.Checks;

/** The part of the interop module that needs only {@code java.base}. */
final class Interop {
    private Interop() {}

    static void addTo(Checks checks) {
        checks.verify("executors and futures", () -> {
            MutableSignal<Integer> signal = new MutableSignal<>();
            List<Integer> seen = new ArrayList<>();
            Signals.connect(signal, ForkJoinPool.commonPool(), ConnectionType.BLOCKING_QUEUED, seen::add);
            CompletableFuture<Integer> next = Signals.next(signal);
            collectGarbage();
            Signals.emitAsync(signal, 1).join();
            expect(seen, List.of(next.join()));
        });

        checks.verify("a publisher feeds a signal", () -> {
            SignalObject owner = new SignalObject();
            MutableSignal<Integer> source = new MutableSignal<>(owner);
            MutableSignal<Integer> target = new MutableSignal<>();
            CompletableFuture<Integer> next = Signals.next(target);
            CompletableFuture<?> done = Signals.emitAll(target, Signals.toPublisher(source));
            collectGarbage();
            source.emit(7);
            owner.close();
            done.join();
            expect(next.join(), 7);
        });

        checks.verify("a listener is a signal", () -> {
            List<Consumer<String>> listeners = new ArrayList<>();
            List<String> seen = new ArrayList<>();
            Signal<String> typed =
                    Signals.<String, Consumer<String>>fromListener(listeners::add, listeners::remove, emit -> emit);
            typed.connect(seen::add);
            collectGarbage();
            listeners.get(0).accept("a");
            expect(seen, List.of("a"));
        });
    }
}
