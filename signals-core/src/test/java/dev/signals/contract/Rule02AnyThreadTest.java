package dev.signals.contract;

import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Background;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Any thread may do anything at any time, and user code runs under no lock of the library. */
class Rule02AnyThreadTest extends Fixture {
    private final SignalObject sender = new SignalObject();
    private final SignalObject receiver = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);

    @EveryArity
    void aSteadySlotMissesNothingWhileOthersComeAndGo(Arity arity) {
        Wire<?> wire = arity.signal(sender);
        AtomicInteger calls = new AtomicInteger();
        wire.connect(value -> calls.incrementAndGet());
        race(4, id -> {
            for (int i = 0; i < 2_000; i++) {
                SignalObject passing = new SignalObject();
                Connection plain = wire.connect(value -> {});
                wire.connect(passing, value -> {});
                wire.emit(i);
                plain.disconnect();
                passing.close();
            }
        });
        assertThat(calls).hasValue(8_000);
        assertThat(wire.connectionCount()).isOne();
    }

    @Test
    void aConnectThatRacesWithACloseLeavesNothingConnected() {
        int rounds = 3_000;
        List<SignalObject> senders =
                Stream.generate(SignalObject::new).limit(rounds).toList();
        List<SignalObject> receivers =
                Stream.generate(SignalObject::new).limit(rounds).toList();
        List<Connection> made = new ArrayList<>();
        CyclicBarrier step = new CyclicBarrier(2);
        Background closer = spawn(() -> {
            for (int i = 0; i < rounds; i++) {
                if (i % 10 == 0) {
                    step.await();
                }
                senders.get(i).close();
                receivers.get(i).close();
            }
        });
        spawn(() -> {
                    for (int i = 0; i < rounds; i++) {
                        if (i % 10 == 0) {
                            step.await();
                        }
                        made.add(new MutableSignal0(senders.get(i)).connect(() -> {}));
                        made.add(signal.connect(receivers.get(i), got::add));
                    }
                })
                .join();
        closer.join();
        assertThat(made).noneMatch(Connection::isConnected);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void racingClosesAndDisconnectsHaveOneWinner() {
        List<SignalObject> objects =
                Stream.generate(SignalObject::new).limit(2_000).toList();
        AtomicInteger destroyed = new AtomicInteger();
        AtomicInteger cut = new AtomicInteger();
        objects.forEach(object -> object.destroyed().connect(same -> destroyed.incrementAndGet()));
        List<Connection> connections = range(2_000).stream()
                .map(i -> i % 2 == 0 ? signal.connect(got::add) : signal.connect(receiver, got::add))
                .toList();
        race(3, id -> {
            objects.forEach(SignalObject::close);
            connections.forEach(connection -> cut.addAndGet(connection.disconnect() ? 1 : 0));
        });
        assertThat(destroyed).hasValue(2_000);
        assertThat(cut).hasValue(2_000);
    }

    @EveryLoop
    void aSlotRunsUnderNoLock(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject remote = new SignalObject(loop);
        signal.connect(value -> probe());
        for (ConnectionType type : ConnectionType.values()) {
            signal.connect(remote, type, value -> probe());
        }
        signal.connect(remote, as(QUEUED).conflated(), value -> probe());
        signal.connect(remote, as(QUEUED).singleShot(), value -> probe());
        signal.emit(1);
        drain(loop);
        assertThat(log).hasSize(7).containsOnly("free");
    }

    @Test
    void otherUserCodeRunsUnderNoLock() {
        EventLoop loop = EventLoop.forCurrentThread();
        SignalObject local = new SignalObject();
        signal.whileConnected(this::probe, this::probe);
        signal.connect(
                local,
                as(QUEUED).conflated().copying(value -> {
                    probe();
                    return value;
                }),
                got::add);
        signal.emit(1);
        local.destroyed().connect(same -> probe());
        loop.setErrorHandler((error, source) -> probe());
        loop.close();
        local.invokeLater(() -> {});
        local.close();
        assertThat(log).hasSize(5).containsOnly("free");
    }

    @Test
    void aKeyIsComparedUnderNoLock() {
        Object key = new Object() {
            @Override
            public boolean equals(Object other) {
                if (log.isEmpty()) {
                    probe();
                }
                return this == other;
            }

            @Override
            public int hashCode() {
                return 1;
            }
        };
        signal.connect(receiver, as(DIRECT).key("other"), got::add);
        signal.connect(receiver, as(DIRECT).unique().key(key), got::add);
        signal.disconnectKey(key);
        assertThat(log).isNotEmpty().containsOnly("free");
    }

    /** Has another thread use the signal, the receiver and the object tree, which a held lock would stop. */
    private void probe() {
        spawn(() -> {
                    if (signal.connectionCount() > 0) {
                        signal.connect(receiver, value -> {}).disconnect();
                    }
                    new SignalObject(sender).close();
                })
                .join();
        log.add("free");
    }
}
