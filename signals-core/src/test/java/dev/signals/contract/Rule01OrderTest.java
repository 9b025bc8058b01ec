package dev.signals.contract;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;

/** Slots run in connection order, and an emit is not upset by what its slots do. */
class Rule01OrderTest extends Fixture {
    private final SignalObject sender = new SignalObject();
    private final SignalObject receiver = new SignalObject();

    @EveryLoopAndArity
    void slotsThatTheEmitWaitsForRunInConnectionOrder(LoopKind kind, Arity arity) {
        SignalObject remote = new SignalObject(open(kind));
        Wire<?> signal = arity.signal(sender);
        signal.connect(say("plain"));
        signal.connect(remote, BLOCKING_QUEUED, say("blocking"));
        signal.connect(receiver, say("auto"));
        signal.connect(remote, BLOCKING_QUEUED, say("blocking again"));
        signal.connect(remote, DIRECT, say("direct"));
        signal.emit(1);
        assertThat(log).containsExactly("plain", "blocking", "auto", "blocking again", "direct");
    }

    @EveryArity
    void orderSurvivesDisconnectsAndLaterConnects(Arity arity) {
        Wire<?> signal = arity.signal();
        List<Integer> expected = new ArrayList<>();
        List<Connection> connections = new ArrayList<>();
        Random random = new Random(1);
        for (int id : range(500)) {
            IntConsumer slot = value -> got.add(id);
            connections.add(id % 2 == 0 ? signal.connect(slot) : signal.connect(receiver, slot));
            expected.add(id);
            if (random.nextInt(3) > 0) {
                int victim = random.nextInt(expected.size());
                connections.remove(victim).disconnect();
                expected.remove(victim);
            }
        }
        signal.emit(1);
        assertThat(got).isNotEmpty().isEqualTo(expected);
    }

    @EveryArity
    void nestedEmitsRunDepthFirst(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        signal.connect(value -> {
            log.add("first");
            if (log.size() == 1) {
                signal.emit(2);
                log.add("back");
            }
        });
        signal.connect(got::add);
        signal.emit(1);
        assertThat(log).containsExactly("first", "first", "back");
        assertThat(got).isEqualTo(arity.carried(2, 1));
    }

    @EveryArity
    void aSlotConnectedDuringAnEmitWaitsForTheNext(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        signal.connect(value -> signal.connect(say("late")));
        signal.emit(1);
        assertThat(log).isEmpty();
        signal.emit(2);
        assertThat(log).containsExactly("late");
    }

    @EveryLoopAndArity
    void changesMadeByABlockingSlotCountAsDuringTheEmit(LoopKind kind, Arity arity) {
        Wire<?> signal = arity.signal(sender);
        List<Connection> victims = new ArrayList<>();
        signal.connect(new SignalObject(open(kind)), BLOCKING_QUEUED, value -> {
            signal.connect(say("late"));
            victims.forEach(Connection::disconnect);
        });
        victims.add(signal.connect(say("cut")));
        signal.connect(say("kept"));
        signal.emit(1);
        assertThat(log).containsExactly("kept");
    }

    @EveryArity
    void aSlotDisconnectedDuringAnEmitIsSkipped(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        List<Connection> victims = new ArrayList<>();
        signal.connect(value -> victims.forEach(Connection::disconnect));
        for (int i = 0; i < 100; i++) {
            victims.add(signal.connect(say("plain")));
            victims.add(signal.connect(receiver, say("with a receiver")));
        }
        signal.connect(say("kept"));
        signal.emit(1);
        assertThat(log).containsExactly("kept");
    }

    @EveryArity
    void closingAReceiverDuringAnEmitSkipsItsSlots(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        signal.connect(value -> receiver.close());
        signal.connect(receiver, say("closed"));
        signal.connect(say("kept"));
        signal.emit(1);
        assertThat(log).containsExactly("kept");
    }

    @EveryLoopAndArity
    void closingTheSenderSkipsTheRest(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject remote = new SignalObject(loop);
        Wire<?> signal = arity.signal(sender);
        signal.connect(say("before"));
        signal.connect(value -> sender.close());
        signal.connect(say("plain"));
        for (ConnectionType type : ConnectionType.values()) {
            signal.connect(remote, type, say(type.name()));
        }
        signal.emit(1);
        drain(loop);
        assertThat(log).containsExactly("before");
    }

    @EveryArity
    void blockSignalsIsReadOnceAsTheEmitStarts(Arity arity) {
        Wire<?> signal = arity.signal(sender);
        signal.connect(value -> sender.blockSignals(true));
        signal.connect(new SignalObject(start("worker")), BLOCKING_QUEUED, say("blocking"));
        signal.connect(say("plain"));
        signal.emit(1);
        signal.emit(2);
        assertThat(log).containsExactly("blocking", "plain");
    }
}
