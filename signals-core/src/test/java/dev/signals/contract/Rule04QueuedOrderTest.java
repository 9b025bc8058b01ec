package dev.signals.contract;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.FAIL;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Queued calls arrive once and in order, and carry the emitter's writes with them. */
class Rule04QueuedOrderTest extends Fixture {
    @EveryLoopAndArity
    void orderHoldsAcrossSignalsConnectionsAndTasks(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject first = new SignalObject(loop);
        SignalObject second = new SignalObject(loop);
        Wire<?> a = arity.signal();
        Wire<?> b = arity.signal();
        a.connect(first, say("a1"));
        a.connect(second, QUEUED, say("a2"));
        b.connect(second, as(QUEUED).bounded(500, FAIL), say("b"));
        List<String> expected = new ArrayList<>();
        Stall stall = stall(loop);
        for (int i = 0; i < 200; i++) {
            a.emit(i);
            b.emit(i);
            loop.execute(() -> log.add("task"));
            first.invokeLater(() -> log.add("later"));
            expected.addAll(List.of("a1", "a2", "b", "task", "later"));
        }
        resume(stall, loop);
        assertThat(log).isEqualTo(expected);
    }

    @EveryLoopAndArity
    void aBlockingCallComesAfterTheQueuedOnes(LoopKind kind, Arity arity) {
        SignalObject receiver = new SignalObject(open(kind));
        Wire<?> queued = arity.signal();
        Wire<?> blocking = arity.signal();
        queued.connect(receiver, got::add);
        blocking.connect(receiver, BLOCKING_QUEUED, got::add);
        range(299).forEach(queued::emit);
        blocking.emit(299);
        assertThat(got).isEqualTo(arity.carried(range(300)));
    }

    @EveryLoop
    void eachOfManyEmittersKeepsItsOrderAndSlotsNeverOverlap(LoopKind kind) {
        Loop loop = open(kind);
        MutableSignal2<Integer, Integer> signal = new MutableSignal2<>();
        List<List<Integer>> seen =
                Stream.<List<Integer>>generate(ArrayList::new).limit(4).toList();
        AtomicInteger inside = new AtomicInteger();
        signal.connect(new SignalObject(loop), (emitter, value) -> {
            if (inside.incrementAndGet() != 1 || !loop.isCurrent()) {
                log.add("overlap, or off the loop");
            }
            seen.get(emitter).add(value);
            inside.decrementAndGet();
        });
        race(4, id -> range(5_000).forEach(value -> signal.emit(id, value)));
        drain(loop);
        assertThat(log).isEmpty();
        assertThat(seen).containsOnly(range(5_000));
    }

    @EveryLoop
    void plainWritesCrossABlockingCallBothWays(LoopKind kind) {
        int[] shared = new int[2];
        MutableSignal0 signal = new MutableSignal0();
        signal.connect(new SignalObject(open(kind)), BLOCKING_QUEUED, () -> shared[1] = shared[0]);
        for (int i = 0; i < 500; i++) {
            shared[0] = i;
            signal.emit();
            got.add(shared[1]);
        }
        assertThat(got).isEqualTo(range(500));
    }
}
