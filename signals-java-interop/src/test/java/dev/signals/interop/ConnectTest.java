package dev.signals.interop;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionGroup;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import dev.signals.testing.ManualLoop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConnectTest {
    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);
    private final List<Integer> seen = new ArrayList<>();
    private final ExecutorService pool = Executors.newFixedThreadPool(4);

    /** An executor that is no loop, and runs nothing until told. */
    private final Queue<Runnable> tasks = new ArrayDeque<>();

    private final Executor held = tasks::add;

    @AfterEach
    void stopPool() {
        pool.shutdownNow();
    }

    private void runHeld() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
    }

    @Test
    void everyArityTakesInexactMethodReferencesInEveryForm() {
        MutableSignal0 none = new MutableSignal0();
        MutableSignal2<Integer, Integer> two = new MutableSignal2<>();
        MutableSignal3<Integer, Integer, Integer> three = new MutableSignal3<>();
        ConnectOptions direct = ConnectOptions.of(DIRECT);
        Overloaded target = new Overloaded();

        Signals.connect(none, target::take);
        Signals.connect(none, direct, target::take);
        Signals.connect(none, held, target::take);
        Signals.connect(none, held, QUEUED, target::take);
        Signals.connect(none, Runnable::run, ConnectOptions.of(QUEUED), target::take);
        Signals.connect(signal, target::take);
        Signals.connect(signal, direct, target::take);
        Signals.connect(signal, held, target::take);
        Signals.connect(signal, held, QUEUED, target::take);
        Signals.connect(signal, Runnable::run, ConnectOptions.of(QUEUED), target::take);
        Signals.connect(two, target::take);
        Signals.connect(two, direct, target::take);
        Signals.connect(two, held, target::take);
        Signals.connect(two, held, QUEUED, target::take);
        Signals.connect(two, Runnable::run, ConnectOptions.of(QUEUED), target::take);
        three.connect(target::take);
        three.connectWith(direct, target::take);
        Signals.connect(three, held, target::take);
        Signals.connect(three, held, QUEUED, target::take);
        Signals.connect(three, Runnable::run, ConnectOptions.of(QUEUED), target::take);
        none.emit();
        signal.emit(1);
        two.emit(1, 2);
        three.emit(1, 2, 3);

        assertThat(target.calls).hasToString("[0, 0, 0, 1, 1, 1, 12, 12, 12, 123, 123, 123]");
        target.calls.clear();
        runHeld();
        assertThat(target.calls).containsExactly(0, 0, 1, 1, 12, 12, 123, 123);
    }

    @Test
    void theJdksOwnOverloadedMethodsAreSlots() {
        MutableSignal2<Integer, Integer> insert = new MutableSignal2<>();
        Signals.connect(signal, held, seen::add);
        Signals.connect(insert, held, seen::add);
        Signals.connect(signal, held, System.out::println).close();
        Signals.connect(signal, System.out::println).close();
        Signals.connect(new MutableSignal0(), pool, System.out::println).close();

        signal.emit(7);
        insert.emit(0, 8);
        runHeld();

        assertThat(seen).containsExactly(8, 7);
    }

    @Test
    void onAPoolCallsComeOneAtATimeInOrder() {
        int count = 50_000;
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger overlaps = new AtomicInteger();
        CountDownLatch done = new CountDownLatch(count);
        Signals.connect(signal, pool, value -> {
            overlaps.addAndGet(inside.getAndIncrement());
            seen.add(value);
            inside.decrementAndGet();
            done.countDown();
        });

        Support.upTo(count).forEach(signal::emit);
        Support.await(done);

        assertThat(seen).isEqualTo(Support.upTo(count));
        assertThat(overlaps).hasValue(0);
    }

    @Test
    void aBusySlotDoesNotHoldUpAnotherOnTheSamePool() {
        CountDownLatch secondRan = new CountDownLatch(1);
        CompletableFuture<Integer> first = new CompletableFuture<>();
        Signals.connect(signal, pool, value -> {
            Support.await(secondRan);
            first.complete(value);
        });
        Signals.connect(signal, pool, value -> secondRan.countDown());

        signal.emit(1);

        assertThat(first.join()).isEqualTo(1);
    }

    @Test
    void anInlineExecutorKeepsTheOrderAndTheStackEvenAsAuto() {
        int count = 200_000;
        Signals.connect(signal, Runnable::run, AUTO, value -> {
            if (value + 1 < count) {
                signal.emit(value + 1);
            }
            seen.add(value);
        });

        signal.emit(0);

        assertThat(seen).isEqualTo(Support.upTo(count));
    }

    @Test
    void aShutDownExecutorIsReportedAndCounted() {
        Connection connection = Signals.connect(signal, pool, seen::add);
        pool.shutdown();

        List<Throwable> reports = Support.uncaught(() -> signal.emit(1));

        assertThat(reports).singleElement().isInstanceOf(DeliveryException.class);
        assertThat(connection.droppedCount()).isEqualTo(1);
        assertThat(seen).isEmpty();
    }

    @Test
    void aConnectionOutlivesARejection() {
        AtomicBoolean full = new AtomicBoolean(true);
        Executor executor = task -> {
            if (full.getAndSet(false)) {
                throw new RejectedExecutionException("full");
            }
            task.run();
        };
        Signals.connect(signal, executor, seen::add);

        List<Throwable> reports = Support.uncaught(() -> List.of(1, 2).forEach(signal::emit));

        assertThat(reports).hasSize(1);
        assertThat(reports.get(0)).hasRootCauseMessage("full");
        assertThat(seen).containsExactly(2);
    }

    @Test
    void aBlockingCallThrowsItsSlotsFailureOrTheRejection() {
        IllegalStateException failure = new IllegalStateException("slot");
        Signals.connect(signal, pool, BLOCKING_QUEUED, value -> Support.raise(failure));

        assertThatThrownBy(() -> signal.emit(1)).isSameAs(failure);
        pool.shutdown();
        // A lane that is still draining accepts calls, so the rejection needs a new one.
        signal.disconnectAll();
        Signals.connect(signal, pool, BLOCKING_QUEUED, seen::add);
        assertThatThrownBy(() -> signal.emit(2)).isInstanceOf(DeliveryException.class);
    }

    @Test
    void aSlotsFailureGoesToTheUncaughtHandlerOrToItsLoopsHandler() {
        IllegalStateException failure = new IllegalStateException("slot");
        List<Object> handled = new ArrayList<>();
        Loop lane = Loop.serial(held);
        lane.setErrorHandler((error, source) -> handled.addAll(List.of(error, source)));
        Signals.connect(signal, held, value -> Support.raise(failure));
        Connection onLane = Signals.connect(signal, lane, value -> Support.raise(failure));

        signal.emit(1);

        assertThat(Support.uncaught(this::runHeld)).containsExactly(failure);
        assertThat(handled).containsExactly(failure, onLane);
        assertThat(onLane.toString()).contains("a lambda in " + getClass().getName());
    }

    @Test
    void aLoopIsUsedAsItIs() {
        ManualLoop loop = new ManualLoop();
        Signals.connect(signal, loop, value -> seen.add(Loop.current() == loop ? value : -1));
        Signals.connect(signal, loop, AUTO, value -> seen.add(value * 10));

        signal.emit(1);
        signal.emit(2);
        loop.runUntilIdle();
        loop.runInside(() -> signal.emit(3));
        loop.runUntilIdle();

        assertThat(seen).containsExactly(1, 10, 2, 20, 30, 3);
    }

    @Test
    void flowControlAndSingleShotApply() {
        Connection conflated =
                Signals.connect(signal, held, ConnectOptions.of(AUTO).conflated(), seen::add);
        Signals.connect(signal, held, ConnectOptions.of(AUTO).singleShot(), seen::add);

        List.of(1, 2, 3).forEach(signal::emit);
        runHeld();

        assertThat(seen).containsExactly(3, 1);
        assertThat(conflated.droppedCount()).isEqualTo(2);
    }

    @Test
    void uniqueRefusesTheSameSlotOnTheSameExecutor() {
        ConnectOptions unique = ConnectOptions.of(QUEUED).unique();
        Consumer<Integer> slot = seen::add;
        Signals.connect(signal, held, slot);

        assertThat(Signals.connect(signal, held, unique, slot).isConnected()).isFalse();
        assertThat(Signals.connect(signal, pool, unique, slot).isConnected()).isTrue();
        ConnectOptions direct = ConnectOptions.of(DIRECT).unique();
        assertThat(Signals.connect(signal, direct, slot).isConnected()).isTrue();
        assertThat(Signals.connect(signal, direct, slot).isConnected()).isFalse();
    }

    @Test
    void uniqueAsksForAKeyWhereItCannotTell() {
        ConnectOptions unique = ConnectOptions.of(QUEUED).unique();
        Signals.connect(signal, held, unique, seen::add);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Signals.connect(signal, held, unique, seen::add))
                .withMessageContaining("key(");
        assertThat(Signals.connect(signal, held, unique.key("a"), seen::add).isConnected())
                .isTrue();
        assertThat(Signals.connect(signal, held, unique.key("a"), seen::add).isConnected())
                .isFalse();
        assertThat(signal.disconnectKey("a")).isTrue();
        assertThat(signal.connectionCount()).isEqualTo(1);
    }

    @Test
    void disconnectBySlotCutsItEverywhereWithItsQueuedCalls() {
        Consumer<Integer> slot = seen::add;
        Signals.connect(signal, held, slot);
        Signals.connect(signal, held, value -> seen.add(-value));
        signal.emit(1);
        Signals.connect(signal, slot);

        assertThat(Signals.disconnect(signal, slot)).isTrue();
        assertThat(Signals.disconnect(signal, slot)).isFalse();
        signal.emit(2);
        runHeld();

        assertThat(seen).containsExactly(-1, -2);
    }

    @Test
    void connectionsCloseSinglyOrAsAGroup() {
        try (Connection single = Signals.connect(signal, seen::add);
                ConnectionGroup group = new ConnectionGroup()) {
            group.add(Signals.connect(signal, Runnable::run, seen::add));
            group.add(Signals.connect(signal, held, seen::add));
            signal.emit(1);
        }
        signal.emit(2);
        runHeld();

        assertThat(seen).containsExactly(1, 1);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void callsQueuedBeforeTheSenderClosedArrive() {
        Connection connection = Signals.connect(signal, held, seen::add);
        signal.emit(null);
        sender.close();
        runHeld();

        assertThat(seen).containsExactly((Integer) null);
        assertThat(connection.isConnected()).isFalse();
    }

    @Test
    void optionsThatNeedAReceiverAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Signals.connect(signal, pool, ConnectOptions.of(QUEUED).weak(), seen::add))
                .withMessageContaining("receiver");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Signals.connect(signal, ConnectOptions.of(QUEUED), seen::add));
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void nullArgumentsAreNamed() {
        CompletableFuture<Integer> stage = new CompletableFuture<>();
        Consumer<Object> ignore = value -> {};
        assertNamed("signal", () -> Signals.connect((Signal<Integer>) null, pool, ignore));
        assertNamed("executor", () -> Signals.connect(signal, (Executor) null, ignore));
        assertNamed("type", () -> Signals.connect(signal, pool, (ConnectionType) null, ignore));
        assertNamed("options", () -> Signals.connect(signal, pool, (ConnectOptions) null, ignore));
        assertNamed("slot", () -> Signals.connect(signal, pool, null));
        assertNamed("slot", () -> Signals.connect(new MutableSignal0(), pool, null));
        assertNamed("slot", () -> Signals.connect(new MutableSignal2<>(), null));
        assertNamed("slot", () -> Signals.disconnect(signal, null));
        assertNamed("signal", () -> Signals.next(null).join());
        assertNamed("test", () -> Signals.next(signal, null).join());
        assertNamed("trigger", () -> Signals.nextAfter(signal, null).join());
        assertNamed("signal", () -> Signals.emitAsync(null, 1).join());
        assertNamed("query", () -> Signals.askAllAsync(null, 1).join());
        assertNamed("function", () -> Signals.invokeAsync(sender, null).join());
        assertNamed("stage", () -> Signals.deliver(null, sender, ignore, ignore));
        assertNamed("receiver", () -> Signals.deliver(stage, null, ignore, ignore));
        assertNamed("signal", () -> Signals.toPublisher(null));
        assertNamed("options", () -> Signals.toPublisher(signal, null));
        assertNamed("signal", () -> Signals.toSubscriber(null));
        assertNamed("publisher", () -> Signals.emitAll(signal, null).join());
        assertNamed("add", () -> Signals.fromListener(null, ignore, emit -> emit));
        assertThat(signal.connectionCount()).isZero();
    }

    private static void assertNamed(String name, Runnable call) {
        assertThatNullPointerException().isThrownBy(call::run).withMessage(name + " must not be null");
    }

    private static final class Overloaded {
        final List<Integer> calls = new ArrayList<>();

        void take() {
            calls.add(0);
        }

        void take(int a) {
            calls.add(a);
        }

        void take(int a, int b) {
            calls.add(a * 10 + b);
        }

        void take(int a, int b, int c) {
            calls.add(a * 100 + b * 10 + c);
        }
    }
}
