package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.DROP_NEWEST;
import static dev.signals.Overflow.FAIL;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Garbage.collect;
import static dev.signals.support.Sync.range;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.Diagnostics;
import dev.signals.MutableProperty;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way in which a connection can lose a value gives that value to its action. */
class OnDroppedTest extends Fixture {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject sender = new SignalObject();
    private final SignalObject receiver = new SignalObject(loop);
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);
    private final List<Object> dropped = new CopyOnWriteArrayList<>();
    private final ConnectOptions queued = as(QUEUED).onDropped(dropped::add);

    private ConnectOptions with(String flow) {
        return switch (flow) {
            case "conflated" -> queued.conflated();
            case "newest" -> queued.bounded(2, DROP_NEWEST);
            case "throttled" -> queued.throttled(ofSeconds(1));
            case "first" -> queued.throttledFirst(ofSeconds(1));
            case "debounced" -> queued.debounced(ofSeconds(1));
            default -> queued;
        };
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            plain; [0, 1, 2, 3]; []
            conflated; [3]; [0, 1, 2]
            newest; [0, 1]; [2, 3]
            throttled; [0, 3]; [1, 2]
            first; [0]; [1, 2, 3]
            debounced; [3]; [0, 1, 2]
            """)
    void flowControlDropsWhatItDoesNotDeliver(String flow, String delivered, String lost) {
        Connection connection = signal.connect(receiver, with(flow), got::add);
        range(4).forEach(signal::emit);
        loop.advance(ofSeconds(2));
        connection.disconnect();
        assertThat(got).hasToString(delivered);
        assertThat(dropped).hasToString(lost).hasSize((int) connection.droppedCount());
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "conflated", "newest", "throttled", "first", "debounced"})
    void aDisconnectOrACloseDropsAllAtOnce(String flow) {
        Connection connection = signal.connect(receiver, with(flow), got::add);
        range(4).forEach(signal::emit);
        connection.disconnect();
        assertThat(dropped).containsExactlyInAnyOrderElementsOf(range(4));

        dropped.clear();
        signal.connect(receiver, with(flow), got::add);
        range(4).forEach(signal::emit);
        sender.close();
        receiver.close();
        assertThat(dropped).containsExactlyInAnyOrderElementsOf(range(4));
        loop.advance(ofSeconds(2));
        assertThat(dropped).hasSize(4);
        assertThat(got).isEmpty();
    }

    @EveryLoop
    void aStoppedLoopDropsWhatItRefuses(LoopKind kind) {
        Loop worker = open(kind);
        Errors errors = errorsOf(worker);
        signal.connect(new SignalObject(worker), queued, got::add);
        stop(worker);
        signal.emit(null);
        assertThat(errors.take().error()).isInstanceOf(DeliveryException.class);
        assertThat(dropped).containsExactly((Object) null);
    }

    @Test
    void aLoopThatDiscardsItsCallsDropsThem() {
        EventLoop own = EventLoop.forCurrentThread();
        signal.connect(new SignalObject(own), queued, got::add);
        range(3).forEach(signal::emit);
        own.closeNow();
        assertThat(dropped).containsExactly(0, 1, 2);
    }

    @Test
    void aValueWithNoRoomStaysWithItsEmitter() {
        SignalObject stuck = new SignalObject(start("worker"));
        stall(stuck.loop());
        signal.connect(stuck, queued.bounded(1, FAIL), got::add);
        signal.connect(stuck, queued.bounded(1, WAIT).timeout(Duration.ZERO), got::add);
        signal.emit(1);
        assertThatThrownBy(() -> signal.emit(2)).isInstanceOf(DeliveryException.class);
        stuck.close();
        assertThat(dropped).containsExactly(1, 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aValueThatWaitedForRoomArrivesOrIsDroppedWithTheOthers(boolean senderCloses) {
        Loop worker = start("worker");
        Connection connection = signal.connect(new SignalObject(worker), queued.bounded(1, WAIT), got::add);
        Stall stall = stall(worker);
        signal.emit(1);
        Background emitter = spawn(() -> signal.emit(2)).parked();
        if (senderCloses) {
            sender.close();
        } else {
            connection.disconnect();
        }
        emitter.join();
        resume(stall, worker);
        assertThat(got).isEqualTo(senderCloses ? List.of(1, 2) : List.of());
        assertThat(dropped).isEqualTo(senderCloses ? List.of() : List.of(1, 2));
        assertThat(connection.droppedCount()).isZero();
    }

    @Test
    void aBlockingCallOrAQuestionThatNeverStartsIsDropped() {
        SignalObject stuck = new SignalObject(start("worker"));
        stall(stuck.loop());
        ConnectOptions blocking = as(BLOCKING_QUEUED).onDropped(dropped::add).timeout(Duration.ZERO);
        MutableQuery<String, Integer> query = new MutableQuery<>();
        signal.connect(stuck, blocking, got::add);
        query.connect(stuck, blocking, String::length);
        assertThatThrownBy(() -> signal.emit(1)).hasMessageContaining("Timed out");
        assertThatThrownBy(() -> query.askAll("why")).hasMessageContaining("Timed out");
        assertThat(dropped).containsExactly(1, "why");
    }

    @Test
    void aStateThatADirectCallOvertookIsDropped() {
        MutableProperty<Integer> level = new MutableProperty<>(0);
        level.changed().connect(receiver, as(AUTO).onDropped(dropped::add), got::add);
        level.set(1);
        loop.runInside(() -> level.set(2));
        loop.runUntilIdle();
        assertThat(got).containsExactly(2);
        assertThat(dropped).containsExactly(1);
    }

    @Test
    void theActionGetsTheCopyInItsEmittersContextAndMayThrow() {
        ThreadLocal<String> user = new ThreadLocal<>();
        Errors errors = errorsOf(loop);
        ConnectOptions options = as(QUEUED)
                .<Integer>copying(value -> value * 10)
                .onDropped(value -> {
                    log.add(value + " of " + user.get());
                    throw new IllegalStateException("the dead letters are full");
                });
        try (Diagnostics.Registration unused = Diagnostics.carryContext(user::get, user::set)) {
            signal.connect(receiver, options, got::add);
            for (int i = 1; i <= 2; i++) {
                user.set("user " + i);
                signal.emit(i);
            }
            user.remove();
            receiver.close();
        }
        assertThat(log).containsExactly("10 of user 1", "20 of user 2");
        assertThat(List.of(errors.take(), errors.take()))
                .allMatch(report -> report.error() instanceof IllegalStateException);
    }

    @Test
    void anActionThatCapturesAWeakReceiverDoesNotKeepItAlive() {
        collect(connectWeakly());
        assertThat(signal.connectionCount()).isZero();
    }

    private WeakReference<?> connectWeakly() {
        SignalObject brief = new SignalObject(loop);
        signal.connect(brief, as(QUEUED).weak().onDropped(value -> brief.close()), got::add);
        signal.emit(1);
        loop.runUntilIdle();
        return new WeakReference<>(brief);
    }
}
