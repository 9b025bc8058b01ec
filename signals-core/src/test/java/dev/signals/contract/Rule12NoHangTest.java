package dev.signals.contract;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.runOn;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A blocking call ends, whatever the library can see going wrong. */
class Rule12NoHangTest extends Fixture {
    @EveryLoopAndArity
    void aCallToTheOwnLoopIsADeadlock(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> signal = arity.signal();
        signal.connect(new SignalObject(loop), BLOCKING_QUEUED, say("blocking"));
        signal.connect(say("later"));
        assertThatThrownBy(() -> runOn(loop, () -> signal.emit(1)))
                .isInstanceOf(DeadlockException.class)
                .hasMessageContainingAll("wire", loop.toString());
        drain(loop);
        assertThat(log).containsExactly("later");
    }

    @EveryLoop
    void aCycleOfAnyLengthIsADeadlock(LoopKind kind) {
        for (int length : List.of(2, 3, 7)) {
            List<SignalObject> ring = range(length).stream()
                    .map(i -> new SignalObject(open(kind, "ring " + i)))
                    .toList();
            List<MutableSignal0> signals =
                    Stream.generate(MutableSignal0::new).limit(length).toList();
            for (int i = 0; i < length; i++) {
                signals.get(i).connect(ring.get(i), BLOCKING_QUEUED, signals.get((i + 1) % length)::emit);
            }
            assertThatThrownBy(signals.get(0)::emit)
                    .isInstanceOf(DeadlockException.class)
                    .satisfies(failure -> {
                        if (kind != LoopKind.INLINE_LANE) { // There, one thread is every loop of the ring.
                            ring.forEach(member -> assertThat(failure)
                                    .hasMessageContaining(member.loop().toString()));
                        }
                    });
            assertThat(ring).allMatch(member -> member.invokeAndWait(() -> true));
        }
    }

    @Test
    void closingALoopThatWaitsForTheCloserFailsTheEmit() {
        EventLoop worker = start("worker");
        EventLoop closer = start("closer");
        MutableSignal0 signal = new MutableSignal0();
        signal.connect(new SignalObject(closer), BLOCKING_QUEUED, () -> log.add("ran"));
        CompletableFuture<Void> emit = on(closer, () -> {
            CompletableFuture<Void> pending = CompletableFuture.runAsync(signal::emit, worker);
            worker.close();
            return pending;
        });
        assertThatThrownBy(() -> await(emit))
                .isInstanceOf(DeadlockException.class)
                .hasMessageContainingAll("worker", "closer");
        drain(closer);
        assertThat(log).isEmpty();
    }

    @EveryLoop
    void aMonitorThatTheCallerHoldsAndTheLoopWantsIsADeadlock(LoopKind kind) {
        Loop loop = open(kind);
        Object lock = new Object();
        Wire<?> signal = Arity.ONE.signal();
        signal.connect(new SignalObject(loop), BLOCKING_QUEUED, got::add);
        CountDownLatch busy = new CountDownLatch(1);
        synchronized (lock) {
            spawn(() -> new SignalObject(loop).invokeLater(() -> {
                busy.countDown();
                synchronized (lock) {
                    log.add("locked");
                }
            }));
            await(busy);
            assertThatThrownBy(() -> signal.emit(1))
                    .isInstanceOf(DeadlockException.class)
                    .hasMessageContainingAll("lock", Thread.currentThread().getName());
        }
        signal.emit(2);
        assertThat(got).containsExactly(2);
    }

    @EveryLoopAndArity
    void aClosedLoopFailsTheEmit(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> signal = arity.signal();
        signal.connect(new SignalObject(loop), BLOCKING_QUEUED, say("blocking"));
        signal.connect(say("later"));
        stop(loop);
        assertThatThrownBy(() -> signal.emit(1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("wire");
        assertThat(log).containsExactly("later");
    }

    @EveryLoopAndArity
    void aSlotThatHadNotStartedNeverRunsAfterATimeout(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Wire<?> signal = arity.signal();
        signal.connect(new SignalObject(loop), as(BLOCKING_QUEUED).timeout(ofMillis(2)), got::add);
        Stall stall = stall(loop);
        assertThatThrownBy(() -> signal.emit(1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContainingAll("Timed out", "wire");
        resume(stall, loop);
        assertThat(got).isEmpty();
    }

    @EveryLoop
    void anInterruptEndsTheWaitAndKeepsItsFlag(LoopKind kind) {
        Loop loop = open(kind);
        Wire<?> signal = Arity.ONE.signal();
        signal.connect(new SignalObject(loop), BLOCKING_QUEUED, got::add);
        Stall stall = stall(loop);
        Background emitter = spawn(() -> {
            for (int value : List.of(1, 2)) { // The second emit starts with the flag set.
                assertThatThrownBy(() -> signal.emit(value))
                        .isInstanceOf(DeliveryException.class)
                        .hasCauseInstanceOf(InterruptedException.class);
                assertThat(Thread.currentThread().isInterrupted()).isTrue();
            }
        });
        emitter.parked().thread().interrupt();
        emitter.join();
        resume(stall, loop);
        assertThat(got).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"INLINE_LANE", "DISCARDING_LANE", "DROPPING_TOOLKIT", "JAVAFX"
            }) // There, the emitter itself runs the slot.
    void aSlotThatHadStartedRunsOnAndItsExceptionGoesToTheHandler(LoopKind kind) {
        Loop loop = open(kind);
        Errors errors = errorsOf(loop);
        RuntimeException late = new RuntimeException("late");
        Stall stall = stall();
        Wire<?> signal = Arity.ONE.signal();
        Connection connection = signal.connect(new SignalObject(loop), BLOCKING_QUEUED, value -> {
            stall.hold();
            throw late;
        });
        Background emitter = spawn(() -> signal.emit(1));
        stall.reached();
        emitter.thread().interrupt();
        assertThatThrownBy(emitter::join).isInstanceOf(DeliveryException.class);
        stall.release();
        assertThat(errors.take()).extracting("error", "source").containsExactly(late, connection);
    }

    @EveryLoopAndArity
    void cuttingTheConnectionLetsTheEmitGoOn(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Stall stall = stall(loop);
        for (boolean byClosing : List.of(false, true)) {
            SignalObject receiver = new SignalObject(loop);
            Wire<?> signal = arity.signal();
            Connection connection = signal.connect(receiver, BLOCKING_QUEUED, say("blocking"));
            signal.connect(say("later"));
            Background emitter = spawn(() -> signal.emit(1)).parked();
            if (byClosing) {
                receiver.close();
            } else {
                connection.disconnect();
            }
            emitter.join();
        }
        resume(stall, loop);
        assertThat(log).containsExactly("later", "later");
    }

    @Test
    void closingTheReceiverFreesTheEmitterOfASingleShot() {
        EventLoop loop = start("worker");
        SignalObject receiver = new SignalObject(loop);
        Wire<?> signal = Arity.ONE.signal();
        signal.connect(receiver, as(BLOCKING_QUEUED).singleShot(), got::add);
        Stall stall = stall(loop);
        Background emitter = spawn(() -> signal.emit(1)).parked();
        receiver.close();
        emitter.join();
        resume(stall, loop);
        assertThat(got).isEmpty();
    }

    @Test
    void aCallThatIsThrownAwayFailsItsEmitter() {
        EventLoop loop = start("worker");
        stall(loop);
        Background discarded =
                spawn(() -> new SignalObject(loop).invokeAndWait(() -> 1)).parked();
        loop.closeNow();
        assertThatThrownBy(discarded::join)
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("closeNow");
    }

    @Test
    void aPoolThatIsShutDownAtOnceFailsTheEmitter() {
        ExecutorService pool = pool(1);
        Stall stall = stall();
        pool.submit(stall::hold);
        stall.reached();
        Background caller = spawn(() -> new SignalObject(Loop.serial(pool)).invokeAndWait(() -> 1))
                .parked();
        pool.shutdownNow();
        assertThatThrownBy(caller::join).isInstanceOf(DeliveryException.class).hasMessageContaining("shut down");
    }

    @Test
    void aLaneThatAlwaysHasMoreDoesNotHoldUpTheCloseOfItsLoop() {
        EventLoop loop = start("host");
        SignalTimer timer = new SignalTimer(Loop.serial(Loop.serial(loop)));
        timer.start(Duration.ZERO);
        spawn(loop::close).join();
        assertThat(timer.isActive()).isFalse();
    }

    @Test
    void aLoopWhoseThreadEndsFailsTheEmitter() {
        CompletableFuture<Loop> made = new CompletableFuture<>();
        Stall stall = stall();
        spawn(() -> {
            made.complete(EventLoop.forCurrentThread());
            stall.hold();
        });
        SignalObject receiver = new SignalObject(await(made));
        Background caller = spawn(() -> receiver.invokeAndWait(() -> 1)).parked();
        stall.release();
        assertThatThrownBy(caller::join).isInstanceOf(DeliveryException.class).hasMessageContaining("not running");
    }
}
