package dev.signals.features;

import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The disconnect that waits for a running slot. */
class DisconnectAndWaitTest extends Fixture {
    private final MutableSignal<Integer> signal = new MutableSignal<>();

    @EveryLoop
    void waitsForTheRunningSlotAndCancelsTheRest(LoopKind kind) {
        Loop loop = open(kind);
        for (ConnectionType type : ConnectionType.values()) {
            Stall stall = stall();
            Connection connection = signal.connect(new SignalObject(loop), type, value -> {
                stall.hold();
                log.add("slot ended");
            });
            Background emitter = spawn(() -> range(2).forEach(signal::emit));
            stall.reached();
            Background closer = spawn(() -> {
                        connection.disconnectAndWait();
                        log.add("wait ended");
                    })
                    .parked();
            assertThat(connection.isConnected()).isFalse();
            stall.release();
            closer.join();
            emitter.join();
            drain(loop);
            assertThat(log).containsExactly("slot ended", "wait ended");
            log.clear();
        }
    }

    @Test
    void waitsForEveryThreadInTheSlotEvenAfterAnEarlierEnding() {
        List<Stall> stalls = List.of(stall(), stall());
        SignalObject receiver = new SignalObject();
        Connection connection = signal.connect(receiver, value -> {
            stalls.get(value).hold();
            got.add(value);
        });
        Background first = spawn(() -> signal.emit(0));
        spawn(() -> signal.emit(1));
        stalls.forEach(Stall::reached);
        receiver.close();
        Background closer = spawn(() -> {
                    connection.disconnectAndWait();
                    got.add(2);
                })
                .parked();
        stalls.get(0).release();
        first.join();
        stalls.get(1).release();
        closer.join();
        assertThat(got).containsExactly(0, 1, 2);
    }

    @ParameterizedTest
    @EnumSource(ConnectionType.class)
    void doesNotWaitForItself(ConnectionType type) {
        EventLoop loop = start("worker");
        AtomicReference<Connection> connection = new AtomicReference<>();
        connection.set(signal.connect(new SignalObject(loop), type, value -> {
            connection.get().disconnectAndWait();
            got.add(value);
        }));
        range(2).forEach(signal::emit);
        drain(loop);
        assertThat(got).containsExactly(0);
    }

    @Test
    void twoThreadsThatBothWaitFromInsideTheSlotDoNotHang() {
        CountDownLatch bothInside = new CountDownLatch(2);
        AtomicReference<Connection> connection = new AtomicReference<>();
        connection.set(signal.connectWith(as(DIRECT), value -> {
            bothInside.countDown();
            await(bothInside);
            log.add(
                    catchThrowable(connection.get()::disconnectAndWait) instanceof DeadlockException
                            ? "gave way"
                            : "waited");
        }));
        race(2, signal::emit);
        assertThat(log).containsExactly("gave way", "waited");
    }

    @Test
    void aSlotThatCallsTheWaiterGivesWay() {
        EventLoop.forCurrentThread();
        SignalObject here = new SignalObject();
        EventLoop worker = start("worker");
        Errors errors = errorsOf(worker);
        CountDownLatch running = new CountDownLatch(1);
        Connection connection = signal.connect(new SignalObject(worker), value -> {
            running.countDown();
            here.invokeAndWait(() -> 1);
        });
        signal.emit(1);
        await(running);
        connection.disconnectAndWait();
        assertThat(errors.take().error()).isInstanceOf(DeadlockException.class);
    }

    @Test
    void noSlotRunsOnceItHasReturned() {
        AtomicBoolean done = new AtomicBoolean();
        Background emitter = spawn(() -> {
            while (!done.get()) {
                signal.emit(1);
            }
        });
        try {
            for (int round = 0; round < 50; round++) {
                AtomicBoolean released = new AtomicBoolean();
                CountDownLatch called = new CountDownLatch(1);
                Connection connection = signal.connectWith(as(DIRECT), value -> {
                    called.countDown();
                    if (released.get()) {
                        log.add("ran after the wait");
                    }
                });
                await(called);
                connection.disconnectAndWait();
                released.set(true);
            }
        } finally {
            done.set(true);
        }
        emitter.join();
        assertThat(log).isEmpty();
    }

    @Test
    void anInterruptEndsTheWait() {
        Stall stall = stall();
        Connection connection = signal.connectWith(as(DIRECT), value -> stall.hold());
        spawn(() -> signal.emit(1));
        stall.reached();
        Background closer = spawn(connection::disconnectAndWait).parked();
        closer.thread().interrupt();
        assertThatThrownBy(closer::join).isInstanceOf(DeliveryException.class);
    }

    @Test
    void aPlainConnectionSaysHowToGetOneThatCanWait() {
        assertThatThrownBy(signal.connect(got::add)::disconnectAndWait)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("connectWith");
    }
}
