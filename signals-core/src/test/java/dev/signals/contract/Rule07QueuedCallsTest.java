package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.WAIT;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Which endings cancel the calls that are still queued. */
class Rule07QueuedCallsTest extends Fixture {
    private static final List<ConnectOptions> QUEUEING = List.of(
            as(AUTO),
            as(QUEUED),
            as(QUEUED).weak(),
            as(QUEUED).conflated(),
            as(QUEUED).bounded(4, WAIT),
            as(QUEUED).throttled(ofMillis(1)));

    private final SignalObject sender = new SignalObject();
    private final List<Connection> connections = new ArrayList<>();

    /** Queues one call by each route, and lets the loop go on after the ending. */
    private void emitThen(LoopKind kind, Arity arity, Consumer<SignalObject> ending) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> signal = arity.signal(sender);
        QUEUEING.forEach(options -> connections.add(signal.connect(receiver, options, got::add)));
        Stall stall = stall(loop);
        signal.emit(7);
        ending.accept(receiver);
        signal.emit(8);
        resume(stall, loop);
        assertThat(connections).noneMatch(Connection::isConnected);
        assertThat(signal.connectionCount()).isZero();
        receiver.close(); // Until here, for the weak connection.
    }

    @EveryLoopAndArity
    void disconnectingCancelsThem(LoopKind kind, Arity arity) {
        emitThen(kind, arity, receiver -> connections.forEach(Connection::disconnect));
        assertThat(got).isEmpty();
    }

    @EveryLoopAndArity
    void closingTheReceiverCancelsThem(LoopKind kind, Arity arity) {
        emitThen(kind, arity, SignalObject::close);
        assertThat(got).isEmpty();
    }

    @EveryLoopAndArity
    void closingTheSenderLetsThemArrive(LoopKind kind, Arity arity) {
        emitThen(kind, arity, receiver -> sender.close());
        assertThat(got).isEqualTo(arity.carried(Collections.nCopies(QUEUEING.size(), 7)));
    }

    @EveryLoop
    void closingTheSenderAndThenTheReceiverCancelsThem(LoopKind kind) {
        emitThen(kind, Arity.ONE, receiver -> {
            sender.close();
            receiver.close();
        });
        assertThat(got).isEmpty();
    }

    @EveryLoop
    void disconnectingTheWholeSenderCancelsThem(LoopKind kind) {
        emitThen(kind, Arity.ONE, receiver -> sender.disconnectAll());
        assertThat(got).isEmpty();
    }

    @EveryLoopAndArity
    void aSingleShotsCallArrivesUnlessItsReceiverCloses(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject closing = new SignalObject(loop);
        Wire<?> signal = arity.signal(sender);
        signal.connect(closing, as(QUEUED).singleShot(), say("closed"));
        signal.connect(new SignalObject(loop), as(QUEUED).singleShot(), say("open"));
        Stall stall = stall(loop);
        signal.emit(1);
        closing.close();
        sender.close();
        resume(stall, loop);
        assertThat(log).containsExactly("open");
    }

    @Test
    void connectingAgainDoesNotReviveThem() {
        EventLoop loop = EventLoop.forCurrentThread();
        SignalObject receiver = new SignalObject();
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(receiver, QUEUED, got::add);
        signal.emit(1);
        signal.disconnect(got::add);
        signal.connect(receiver, QUEUED, got::add);
        signal.emit(2);
        loop.processEvents();
        assertThat(got).containsExactly(2);
    }
}
