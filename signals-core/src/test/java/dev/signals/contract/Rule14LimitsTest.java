package dev.signals.contract;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.Slot0;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Errors;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queues, cycles, connection lists and trees at their limits. A quadratic step would not end within the timeout. */
class Rule14LimitsTest extends Fixture {
    @EveryLoopAndArity
    void anEmitPastTheLoopsLimitThrowsAndNamesIt(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> signal = arity.signal();
        SignalObject receiver = new SignalObject(loop);
        signal.connect(receiver, got::add);
        Stall stall = stall(loop);
        loop.setMaxPending(3);
        range(3).forEach(signal::emit);
        assertThatThrownBy(() -> signal.emit(99))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContainingAll(loop.toString(), "setMaxPending");
        assertThatThrownBy(() -> receiver.invokeAndWait(() -> 1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("full");
        stall.release();
        until("the queue is empty", () -> got.size() == 3);
        signal.emit(3);
        drain(loop);
        assertThat(got).isEqualTo(arity.carried(range(4)));
    }

    @Test
    void theLimitIsTenMillionByDefault() {
        EventLoop loop = EventLoop.forCurrentThread();
        Runnable task = () -> {};
        for (int i = 0; i < 10_000_000; i++) {
            loop.execute(task);
        }
        assertThatThrownBy(() -> new SignalObject().invokeLater(task))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("10000000");
        loop.close();
    }

    @EveryArity
    void anEndlessCycleEndsInAnErrorThatNamesTheSignal(Arity arity) {
        Wire<?> signal = arity.signal();
        Connection cycle = signal.connect(signal::emit);
        assertThatThrownBy(() -> signal.emit(1)).isInstanceOf(Error.class).hasMessageContainingAll("cycle", "wire");
        cycle.disconnect();
        signal.connect(got::add);
        signal.emit(2);
        assertThat(got).isEqualTo(arity.carried(2));
    }

    @Test
    void aBranchingCycleEndsToo() {
        SignalObject receiver = new SignalObject();
        MutableSignal0 ping = new MutableSignal0(receiver, "ping");
        MutableSignal0 pong = new MutableSignal0(receiver, "pong");
        ping.connect(receiver, pong::emit);
        ping.connect(pong::emit);
        pong.connect(ping::emit);
        pong.connect(receiver, ping::emit);
        assertThatThrownBy(ping::emit).isInstanceOf(Error.class).hasMessageContainingAll("ping", "pong");
        assertThat(receiver.sender()).isNull();
    }

    @Test
    void aCycleOfForwardsEndsToo() {
        MutableSignal0 ping = new MutableSignal0(null, "ping");
        MutableSignal0 pong = new MutableSignal0(null, "pong");
        ping.forwardTo(pong);
        ping.forwardTo(pong);
        pong.forwardTo(ping);
        assertThatThrownBy(ping::emit).isInstanceOf(Error.class).hasMessageContainingAll("ping", "pong");
    }

    private static final class Echo extends SignalObject {
        final MutableSignal0 signal = new MutableSignal0(this);
    }

    private record Repeater(MutableSignal0 signal) implements Slot0 {
        @Override
        public void run() {
            signal.emit();
        }
    }

    @Test
    void aSignalWithNoNameIsNamedByItsOwnerAndSlot() {
        Echo echo = new Echo();
        echo.signal.connect(new Repeater(echo.signal));
        assertThatThrownBy(echo.signal::emit).isInstanceOf(Error.class).hasMessageContainingAll("Echo", "Repeater");
    }

    @EveryLoop
    void aCycleWithAQueuedSlotLeavesTheConnectionAndTheLoopUsable(LoopKind kind) {
        Loop loop = open(kind);
        loop.setErrorHandler((error, source) -> {}); // An inline lane runs the slot on what is left of the stack.
        SignalObject receiver = new SignalObject(loop);
        for (ConnectOptions options : List.of(
                as(QUEUED),
                as(BLOCKING_QUEUED),
                as(QUEUED).conflated(),
                as(QUEUED).bounded(64, WAIT),
                as(QUEUED).throttled(ofMillis(1)),
                as(QUEUED).debounced(ofMillis(1)))) {
            MutableSignal<Integer> signal = new MutableSignal<>(null, "echo");
            AtomicInteger last = new AtomicInteger();
            signal.connect(receiver, options, last::set);
            Connection cycle = signal.connect(signal::emit);
            for (int frames = 0; frames < 6; frames++) {
                assertThat(overflow(frames, () -> signal.emit(1))).hasMessageContaining("echo");
            }
            cycle.disconnect();
            signal.emit(-1);
            until("the " + options + " slot has the next value", () -> last.get() == -1);
            assertThat(receiver.invokeAndWait(loop::isCurrent)).isTrue();
        }
    }

    /** Runs the action on a small stack, that many frames down, so that it ends at another point of the library. */
    private static Throwable overflow(int frames, Runnable action) {
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        new Thread(null, () -> thrown.complete(catchThrowable(() -> descend(frames, action))), "shallow", 200_000)
                .start();
        return await(thrown);
    }

    private static void descend(int frames, Runnable action) {
        if (frames == 0) {
            action.run();
        } else {
            descend(frames - 1, action);
        }
    }

    @EveryLoop
    void aCycleOnALoopGoesToItsHandler(LoopKind kind) {
        Loop loop = open(kind);
        Errors errors = errorsOf(loop);
        SignalObject receiver = new SignalObject(loop);
        MutableSignal0 signal = new MutableSignal0(null, "echo");
        signal.connect(receiver, signal::emit);
        signal.emit();
        assertThat(errors.take().error()).isInstanceOf(Error.class).hasMessageContaining("echo");
        assertThat(on(loop, receiver::sender)).isNull();
    }

    @Test
    void deepButFiniteRecursionIsNoCycle() {
        MutableSignal<Integer> signal = new MutableSignal<>();
        signal.connect(new SignalObject(), depth -> {
            got.add(depth);
            if (depth < 499) {
                signal.emit(depth + 1);
            }
        });
        signal.emit(0);
        assertThat(got).isEqualTo(range(500));
    }

    @ParameterizedTest
    @ValueSource(strings = {"oldest first", "newest first", "shuffled"})
    void manyConnectionsComeAndGoInAnyOrder(String order) {
        int count = 200_000;
        MutableSignal0 signal = new MutableSignal0();
        SignalObject receiver = new SignalObject();
        int[] calls = {0};
        Slot0 slot = () -> calls[0]++;
        List<Connection> connections = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            connections.add(i % 4 == 0 ? signal.connect(receiver, slot) : signal.connect(slot));
        }
        if (order.equals("shuffled")) {
            Collections.shuffle(connections, new Random(1));
        } else if (order.equals("newest first")) {
            Collections.reverse(connections);
        }
        signal.emit();
        connections.forEach(Connection::disconnect);
        signal.emit();
        assertThat(calls[0]).isEqualTo(count);
        assertThat(signal.connectionCount()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTreeOfAnyDepthOrWidthMovesAndCloses(boolean deep) {
        SignalObject root = new SignalObject();
        SignalObject last = root;
        for (int i = 0; i < 100_000; i++) {
            last = new SignalObject(deep ? last : root) {
                @Override
                public void close() {
                    got.add(0);
                    super.close();
                }
            };
        }
        last.setObjectName("last");
        EventLoop loop = start("worker");
        root.moveTo(loop);
        assertThat(last.loop()).isSameAs(loop);
        assertThat(root.findChild(SignalObject.class, "last")).isSameAs(last);
        root.close();
        assertThat(got).hasSize(100_000);
        assertThat(last.isClosed()).isTrue();
    }
}
