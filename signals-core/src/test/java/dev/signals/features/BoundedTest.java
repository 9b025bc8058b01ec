package dev.signals.features;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.DROP_NEWEST;
import static dev.signals.Overflow.DROP_OLDEST;
import static dev.signals.Overflow.FAIL;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Garbage.collect;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Background;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import dev.signals.testing.ManualLoop;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounded and conflated connections. */
class BoundedTest extends Fixture {
    private final MutableSignal<Integer> signal = new MutableSignal<>();

    @EveryLoopAndArity
    void aFullConnectionDropsOrFailsAsAsked(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> wire = arity.signal();
        List<Integer> failing = new ArrayList<>();
        List<Integer> latest = new ArrayList<>();
        List<Integer> earliest = new ArrayList<>();
        wire.connect(receiver, as(QUEUED).bounded(4, FAIL), failing::add);
        Connection dropOldest = wire.connect(receiver, as(QUEUED).bounded(2, DROP_OLDEST), latest::add);
        Connection dropNewest = wire.connect(receiver, as(QUEUED).bounded(2, DROP_NEWEST), earliest::add);
        Stall stall = stall(loop);
        range(4).forEach(wire::emit);
        assertThatThrownBy(() -> wire.emit(4))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContainingAll("wire", "full");
        resume(stall, loop);
        wire.emit(5);
        drain(loop);
        assertThat(failing).isEqualTo(arity.carried(0, 1, 2, 3, 5));
        assertThat(latest).isEqualTo(arity.carried(3, 4, 5));
        assertThat(earliest).isEqualTo(arity.carried(0, 1, 5));
        assertThat(List.of(dropOldest.droppedCount(), dropNewest.droppedCount()))
                .containsOnly(3L);
    }

    @EveryLoopAndArity
    void waitHoldsTheEmitterAndLosesNothing(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> wire = arity.signal();
        wire.connect(new SignalObject(loop), as(QUEUED).bounded(2, WAIT), got::add);
        Stall stall = stall(loop);
        range(2).forEach(wire::emit);
        Background emitter =
                spawn(() -> IntStream.range(2, 50).forEach(wire::emit)).parked();
        stall.release();
        emitter.join();
        drain(loop);
        assertThat(got).isEqualTo(arity.carried(range(50)));
    }

    @ParameterizedTest
    @EnumSource(names = {"WAIT", "DROP_OLDEST", "DROP_NEWEST"})
    void everyValueOfManyEmittersIsDeliveredInOrderOrCounted(Overflow overflow) {
        EventLoop loop = start("worker");
        Connection connection =
                signal.connect(new SignalObject(loop), as(QUEUED).bounded(8, overflow), got::add);
        race(3, id -> range(2_000).forEach(i -> signal.emit(3 * i + id)));
        drain(loop);
        assertThat(got.size() + connection.droppedCount()).isEqualTo(6_000);
        range(3).forEach(id -> assertThat(
                        got.stream().filter(value -> value % 3 == id).toList())
                .isSorted()
                .doesNotHaveDuplicates());
    }

    @Test
    void aDroppedValueIsReleasedAtOnce() {
        ManualLoop loop = new ManualLoop();
        MutableSignal<Object> frames = new MutableSignal<>();
        frames.connect(new SignalObject(loop), as(QUEUED).conflated(), frame -> log.add(frame.toString()));
        WeakReference<Object> dropped = emitFrame(frames);
        frames.emit("latest");
        collect(dropped);
        assertThat(loop.pendingCount()).isOne();
        loop.runUntilIdle();
        assertThat(log).containsExactly("latest");
    }

    private static WeakReference<Object> emitFrame(MutableSignal<Object> frames) {
        Object frame = new Object();
        frames.emit(frame);
        return new WeakReference<>(frame);
    }

    @Test
    void aWaitForRoomCanTimeOut() {
        EventLoop loop = start("worker");
        signal.connect(new SignalObject(loop), as(QUEUED).bounded(1, WAIT).timeout(ofMillis(1)), got::add);
        Stall stall = stall(loop);
        signal.emit(1);
        assertThatThrownBy(() -> signal.emit(2))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContainingAll("Timed out", "room");
        resume(stall, loop);
        drain(loop);
        assertThat(got).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"disconnect", "receiver", "sender"})
    void aCutFreesTheWaitingEmitter(String ending) {
        EventLoop loop = start("worker");
        SignalObject sender = new SignalObject();
        SignalObject receiver = new SignalObject(loop);
        MutableSignal<Integer> owned = new MutableSignal<>(sender);
        Connection connection = owned.connect(receiver, as(QUEUED).bounded(1, WAIT), got::add);
        Stall stall = stall(loop);
        owned.emit(1);
        Background emitter = spawn(() -> owned.emit(2)).parked();
        switch (ending) {
            case "disconnect" -> connection.disconnect();
            case "receiver" -> receiver.close();
            default -> sender.close();
        }
        emitter.join();
        resume(stall, loop);
        assertThat(got).isEqualTo(ending.equals("sender") ? List.of(1, 2) : List.of());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoopThatClosesFailsTheWaitingEmitter(boolean draining) {
        EventLoop loop = start("worker");
        signal.connect(new SignalObject(loop), as(QUEUED).bounded(1, WAIT), got::add);
        Stall stall = stall(loop);
        signal.emit(1);
        Background emitter = spawn(() -> signal.emit(2)).parked();
        spawn(draining ? loop::close : loop::closeNow);
        until("the loop is closed", () -> loop.isClosed() && (draining || loop.pendingCount() == 0));
        stall.release();
        assertThatThrownBy(emitter::join).isInstanceOf(DeliveryException.class);
        loop.close();
        assertThat(got).isEqualTo(draining ? List.of(1) : List.of());
    }
}
