package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Sync.drain;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Args2;
import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Null is a value, and values are shared unless a copy is asked for. */
class Rule05ValuesTest extends Fixture {
    private final List<Object> seen = Collections.synchronizedList(new ArrayList<>());

    @EveryLoop
    void nullTravelsByEveryRoute(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        MutableSignal<String> one = new MutableSignal<>();
        MutableSignal2<String, String> two = new MutableSignal2<>();
        MutableSignal3<String, String, String> three = new MutableSignal3<>();
        List<ConnectOptions> routes = List.of(
                as(AUTO),
                as(DIRECT),
                as(QUEUED),
                as(BLOCKING_QUEUED),
                as(QUEUED).conflated(),
                as(QUEUED).bounded(1, WAIT),
                as(QUEUED).throttled(ofMillis(1)),
                as(QUEUED).copying(value -> value));
        for (ConnectOptions options : routes) {
            one.connect(receiver, options, seen::add);
            two.connect(receiver, options, (a, b) -> Collections.addAll(seen, a, b));
            three.connect(receiver, options, (a, b, c) -> Collections.addAll(seen, a, b, c));
        }
        one.emit(null);
        two.emit(null, null);
        three.emit(null, null, null);
        drain(loop);
        assertThat(seen).hasSize(routes.size() * 6).containsOnlyNulls();
    }

    @EveryLoop
    void everySlotGetsTheSameObject(LoopKind kind) {
        Loop loop = open(kind);
        MutableSignal<Object> signal = new MutableSignal<>();
        for (ConnectionType type : ConnectionType.values()) {
            signal.connect(new SignalObject(loop), type, seen::add);
        }
        Object value = new ArrayList<>();
        signal.emit(value);
        drain(loop);
        assertThat(seen).hasSize(4).allMatch(each -> each == value);
    }

    @EveryLoop
    void aCopyIsMadeDuringTheEmit(LoopKind kind) {
        Loop loop = open(kind);
        MutableSignal<StringBuilder> signal = new MutableSignal<>();
        SignalObject receiver = new SignalObject(loop);
        signal.connect(receiver, as(AUTO).<StringBuilder>copying(StringBuilder::new), text -> log.add("copy " + text));
        signal.connect(receiver, text -> log.add("shared " + text));
        Stall stall = stall(loop);
        StringBuilder text = new StringBuilder("before");
        signal.emit(text);
        text.replace(0, text.length(), "after");
        resume(stall, loop);
        assertThat(log).containsExactly("copy before", "shared after");
    }

    @Test
    void directCallsAndNullAreNotCopied() {
        EventLoop loop = EventLoop.forCurrentThread();
        MutableSignal<StringBuilder> direct = new MutableSignal<>();
        MutableSignal<StringBuilder> queued = new MutableSignal<>();
        direct.connect(new SignalObject(), as(AUTO).<StringBuilder>copying(StringBuilder::new), seen::add);
        queued.connect(new SignalObject(), as(QUEUED).<StringBuilder>copying(StringBuilder::new), seen::add);
        StringBuilder text = new StringBuilder();
        direct.emit(text);
        queued.emit(null);
        loop.processEvents();
        assertThat(seen).containsExactly(text, null);
    }

    @Test
    void severalArgumentsAreCopiedTogether() {
        EventLoop loop = EventLoop.forCurrentThread();
        MutableSignal2<String, int[]> signal = new MutableSignal2<>();
        signal.connect(
                new SignalObject(),
                as(QUEUED)
                        .<Args2<String, int[]>>copying(
                                args -> new Args2<>(args.first(), args.second().clone())),
                (name, numbers) -> log.add(name + numbers[0]));
        int[] numbers = {1};
        signal.emit("n", numbers);
        numbers[0] = 2;
        loop.processEvents();
        assertThat(log).containsExactly("n1");
    }

    @Test
    void aFailingCopyGoesToTheEmitterAfterTheOtherSlots() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(new SignalObject(start("worker")), as(QUEUED).<Integer>copying(value -> 1 / value), got::add);
        signal.connect(got::add);
        assertThatThrownBy(() -> signal.emit(0)).isInstanceOf(ArithmeticException.class);
        assertThat(got).containsExactly(0);
    }
}
