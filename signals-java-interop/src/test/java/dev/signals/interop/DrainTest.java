package dev.signals.interop;

import static dev.signals.interop.Support.await;
import static dev.signals.interop.Support.failureOf;
import static dev.signals.interop.Support.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.LocalLoop;
import dev.signals.loop.Loop;
import dev.signals.spi.Inbox;
import dev.signals.spi.Turn;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrainTest {
    private static final Duration LONG = Duration.ofSeconds(30);

    private final EventLoop loop = EventLoop.start("worker");
    private final ExecutorService pool = Executors.newFixedThreadPool(2);
    private final SignalObject service = new SignalObject(loop);
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private final List<Object> got = new CopyOnWriteArrayList<>();
    private final List<Object> dropped = new CopyOnWriteArrayList<>();
    private final List<Throwable> errors = new CopyOnWriteArrayList<>();
    private final ConnectOptions queued =
            ConnectOptions.of(ConnectionType.QUEUED).onDropped(dropped::add);
    private final CountDownLatch release = new CountDownLatch(1);

    @BeforeEach
    void watch() {
        loop.setErrorHandler((error, source) -> errors.add(error));
    }

    @AfterEach
    void end() {
        release.countDown();
        loop.close();
        pool.shutdown();
        assertThat(errors).isEmpty();
    }

    private void stall(Loop busy) {
        CountDownLatch entered = new CountDownLatch(1);
        busy.execute(() -> {
            entered.countDown();
            await(release);
        });
        await(entered);
    }

    /** Returns once the drain has begun, and its thread waits. */
    private static CompletableFuture<Boolean> drainInBackground(SignalObject object) {
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        Thread thread =
                new Thread(() -> result.completeAsync(() -> Signals.drainAndClose(object, LONG), Runnable::run));
        thread.start();
        while (LockSupport.getBlocker(thread) == null && !result.isDone()) {
            Thread.yield();
        }
        return result;
    }

    @ParameterizedTest
    @ValueSource(strings = {"loop", "lane", "closing loop", "lane that is shut down"})
    void runsTheAcceptedCallsOfATreeAndTakesNoMore(String kind) {
        Loop worker = kind.contains("lane") ? Loop.serial(pool) : loop;
        SignalObject parent = new SignalObject(worker);
        SignalObject child = new SignalObject(parent);
        Connection connection = signal.connect(child, queued, got::add);
        stall(worker);
        upTo(300).forEach(signal::emit);
        parent.invokeLater(() -> got.add(300));
        if (kind.equals("closing loop")) {
            assertThat(loop.closeWithin(Duration.ZERO)).isFalse();
        } else if (kind.endsWith("down")) {
            pool.shutdown();
        }

        CompletableFuture<Boolean> drained = drainInBackground(parent);
        signal.emit(-1);
        parent.invokeLater(() -> got.add(-2));
        assertThat(parent.isClosed()).isFalse();
        release.countDown();

        assertThat(drained.join()).isTrue();
        assertThat(got).isEqualTo(upTo(301));
        assertThat(dropped).containsExactly(-1);
        assertThat(connection.droppedCount()).isOne();
        assertThat(child.isClosed()).isTrue();
    }

    @Test
    void deliversWhatFlowControlHolds() {
        SignalObject sender = new SignalObject();
        MutableSignal<String> typed = new MutableSignal<>(sender);
        typed.connect(service, queued.debounced(Duration.ofDays(1)), text -> got.add("debounced " + text));
        typed.connect(service, queued.throttled(Duration.ofDays(1)), text -> got.add("throttled " + text));
        signal.connect(service, queued.bounded(1, Overflow.WAIT), got::add);
        stall(loop);
        typed.emit("a");
        typed.emit("b");
        sender.close();
        upTo(3).forEach(value -> Signals.emitAsync(signal, value));

        CompletableFuture<Boolean> drained = drainInBackground(service);
        release.countDown();

        assertThat(drained.join()).isTrue();
        assertThat(got).containsExactly("throttled a", 0, "debounced b", "throttled b", 1, 2);
        assertThat(dropped).containsExactly("a");
    }

    @Test
    void runsTheWorkThatAcceptedCallsMakeForTheTree() {
        SignalObject child = new SignalObject(service);
        MutableSignal<Integer> checked = new MutableSignal<>();
        checked.connect(child, value -> got.add("direct " + value));
        checked.connect(child, queued.debounced(Duration.ofDays(1)), value -> {
            got.add("debounced " + value);
            service.invokeLater(() -> {
                SignalObject late = new SignalObject(child);
                late.invokeLater(() -> service.invokeLater(() -> got.add("last")));
            });
        });
        signal.connect(service, queued, value -> (value < 3 ? signal : checked).emit(value + 1));
        service.destroyed().connect(service, same -> got.add("destroyed"));
        stall(loop);
        signal.emit(1);
        CompletableFuture<Boolean> drained = drainInBackground(service);
        release.countDown();

        assertThat(drained.join()).isTrue();
        assertThat(got).containsExactly("direct 4", "debounced 4", "last", "destroyed");
        assertThat(dropped).isEmpty();
    }

    @Test
    void neitherATimerNorANeighbourOnTheLoopKeepsTheDrainGoing() {
        signal.connect(service, queued, got::add);
        stall(loop);
        SignalTimer timer = new SignalTimer(service);
        timer.timeout().connect(() -> signal.emit(1));
        timer.start(Duration.ZERO);
        new SignalObject(loop).invokeLater(() -> signal.emit(2));
        CompletableFuture<Boolean> drained = drainInBackground(service);
        assertThatThrownBy(() -> service.invokeAndWait(() -> 3)).hasMessageContaining("is being drained");
        release.countDown();

        assertThat(drained.join()).isTrue();
        assertThat(got).isEmpty();
        assertThat(dropped).contains(1, 2);
    }

    @Test
    void workThatNeverEndsRunsOutOfTime() {
        signal.connect(service, queued, value -> signal.emit(value + 1));
        signal.emit(0);
        assertThat(Signals.drainAndClose(service, Duration.ofMillis(20))).isFalse();
        assertThat(service.isClosed()).isTrue();
        errors.removeIf(error -> error.getMessage().contains("left: Timed out"));
    }

    @Test
    void isFalseIfAClosingLoopRefusesATaskOfAnAcceptedCall() {
        stall(loop);
        service.invokeLater(() -> service.invokeLater(() -> got.add("refused")));
        assertThat(loop.closeWithin(Duration.ZERO)).isFalse();
        CompletableFuture<Boolean> drained = drainInBackground(service);
        release.countDown();

        assertThat(drained.join()).isFalse();
        assertThat(errors.remove(0)).isInstanceOf(DeliveryException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void waitsForACallThatRunsANestedLoop(boolean bySignal) {
        CompletableFuture<LocalLoop> nested = new CompletableFuture<>();
        Runnable call = () -> {
            nested.complete(new LocalLoop());
            nested.join().exec();
            got.add(service.isClosed() ? "closed" : "open");
        };
        signal.connect(service, value -> call.run());
        if (bySignal) {
            signal.emit(1);
        } else {
            service.invokeLater(call);
        }
        LocalLoop inner = nested.join();
        CompletableFuture<Boolean> drained = drainInBackground(service);
        loop.execute(() -> inner.exit(0));

        assertThat(drained.join()).isTrue();
        assertThat(got).containsExactly("open");
    }

    @Test
    void countsAndReportsWhatIsLeftWhenTimeRunsOut() {
        Connection plain = signal.connect(new SignalObject(service), queued, got::add);
        Connection held =
                signal.connect(service, ConnectOptions.of(ConnectionType.QUEUED).debounced(LONG), got::add);
        signal.connect(new SignalObject(loop), value -> got.add("other " + value));
        stall(loop);
        upTo(3).forEach(signal::emit);
        service.invokeLater(() -> got.add("task"));

        assertThat(Signals.drainAndClose(service, Duration.ofMillis(1))).isFalse();

        assertThat(service.isClosed()).isTrue();
        assertThat(dropped).isEqualTo(upTo(3));
        assertThat(List.of(plain.droppedCount(), held.droppedCount())).containsOnly(3L);
        assertThat(errors.remove(0)).isInstanceOf(DeliveryException.class).hasMessageContaining("5 calls left");
        release.countDown();
        loop.close();
        assertThat(got).containsExactly("other 0", "other 1", "other 2");
    }

    @Test
    void namesTheSlotThatIsStuckThoughNoCallIsLeft() {
        MutableSignal<Integer> ordered = new MutableSignal<>(null, "ordered");
        CountDownLatch entered = new CountDownLatch(1);
        ordered.connect(service, value -> {
            entered.countDown();
            await(release);
        });
        ordered.emit(1);
        await(entered);

        assertThat(Signals.drainAndClose(service, Duration.ofMillis(1))).isFalse();
        assertThat(errors.remove(0)).hasMessageContainingAll("0 calls left", "'ordered'");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void isFalseIfAnEarlyCloseCancelsACall(boolean callIsLeft) {
        stall(loop);
        service.invokeLater(service::close);
        if (callIsLeft) {
            service.invokeLater(() -> got.add("cancelled"));
        }
        CompletableFuture<Boolean> drained = drainInBackground(service);
        release.countDown();

        assertThat(drained.join()).isEqualTo(!callIsLeft);
        assertThat(got).isEmpty();
    }

    @Test
    void isFalseIfTheLoopDiscardsACall() {
        signal.connect(service, queued, got::add);
        loop.execute(() -> {
            await(release);
            loop.closeNow();
        });
        signal.emit(1);
        CompletableFuture<Boolean> drained = drainInBackground(service);
        release.countDown();
        assertThat(drained.join()).isFalse();
        assertThat(dropped).containsExactly(1);
        assertThat(service.isClosed()).isTrue();
    }

    @Test
    void throwsOnTheObjectsOwnLoopAndChangesNothing() {
        signal.connect(service, got::add);
        assertThatThrownBy(() -> service.invokeAndWait(() -> Signals.drainAndClose(service, LONG)))
                .isInstanceOf(DeadlockException.class);
        signal.emit(1);
        assertThat(Signals.drainAndClose(service, LONG)).isTrue();
        assertThat(got).containsExactly(1);
    }

    @Test
    void throwsIfASlotWaitsForALockOfTheCaller() {
        Object lock = new Object();
        signal.connect(service, value -> {
            synchronized (lock) {
                got.add(value);
            }
        });
        synchronized (lock) {
            signal.emit(1);
            assertThatThrownBy(() -> Signals.drainAndClose(service, LONG)).isInstanceOf(DeadlockException.class);
        }
        loop.close();
        assertThat(got).containsExactly(1);
        assertThat(service.isClosed()).isTrue();
    }

    @Test
    void throwsWhatTheCloseThrows() {
        service.destroyed().connect(same -> Support.raise(new IllegalStateException("no")));
        assertThat(failureOf(drainInBackground(service))).hasRootCauseMessage("no");
        assertThat(service.isClosed()).isTrue();
    }

    @Test
    void anOverrideOfCloseMayDrain() {
        SignalObject bean = new SignalObject(loop) {
            @Override
            public void close() {
                Signals.drainAndClose(this, LONG);
            }
        };
        signal.connect(bean, got::add);
        upTo(100).forEach(signal::emit);
        bean.close();
        assertThat(got).isEqualTo(upTo(100));
        assertThat(bean.isClosed()).isTrue();
    }

    @Test
    void closesAtOnceWhenThereIsNothingToWaitFor() {
        SignalObject loopless = new SignalObject();
        loop.close();
        for (SignalObject object : List.of(loopless, loopless, service)) {
            assertThat(Signals.drainAndClose(object, LONG)).isTrue();
            assertThat(object.isClosed()).isTrue();
        }
        assertThatThrownBy(() -> Signals.drainAndClose(service, LONG.negated())).hasMessageContaining("timeout");
    }

    @Test
    void waitsForTheInboxesOfTheObject() {
        Inbox<Integer> inbox = EngineAccess.engine().subscribe(signal, queued, "a slot", new Inbox.Reader() {
            @Override
            public SignalObject receiver() {
                return service;
            }
        });
        signal.emit(1);
        CompletableFuture<Boolean> drained = drainInBackground(service);
        Turn<Integer> turn = inbox.pollTurn();
        signal.emit(2);
        assertThat(dropped).containsExactly(2);
        inbox.close();
        assertThat(failureOf(
                        EngineAccess.engine().drainAndClose(service, LONG, turn).toFuture()))
                .isInstanceOf(DeadlockException.class);
        assertThat(service.isClosed()).isFalse();
        turn.finish(null);
        assertThat(drained.join()).isTrue();
    }
}
