package dev.signals.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Args0;
import dev.signals.Args2;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.SenderClosedException;
import dev.signals.SignalObject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class NextTest {
    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender);
    private final IllegalStateException failure = new IllegalStateException("planted");

    @Test
    void itHasDisconnectedWhenItCompletes() {
        CompletableFuture<Integer> next = Signals.next(signal);
        CompletableFuture<Integer> countThen = next.thenApply(value -> signal.connectionCount());

        signal.emit(1);
        signal.emit(2);

        assertThat(next).isCompletedWithValue(1);
        assertThat(countThen).isCompletedWithValue(0);
    }

    @Test
    void itFailsAtTheCloseThoughNobodyHoldsTheSignal() {
        CompletableFuture<Integer> next = Signals.next(new MutableSignal<Integer>(sender));
        System.gc();
        sender.close();
        assertThatThrownBy(() -> next.getNow(0)).hasCauseInstanceOf(SenderClosedException.class);
    }

    @Test
    void nullAndEveryArityAreValues() {
        MutableSignal0 none = new MutableSignal0();
        MutableSignal2<String, Integer> two = new MutableSignal2<>();
        CompletableFuture<Args0> ofNone = Signals.next(none);
        CompletableFuture<Args2<String, Integer>> ofTwo = Signals.next(two, args -> args.second() > 1);

        none.emit();
        two.emit("a", 1);
        two.emit("b", 2);

        assertThat(ofNone).isCompletedWithValue(Args0.INSTANCE);
        assertThat(ofTwo).isCompletedWithValue(new Args2<>("b", 2));
        assertThat(Signals.nextAfter(signal, () -> signal.emit(null))).isCompletedWithValue(null);
    }

    @Test
    void aFailingTestFailsTheFutureAndNotTheEmitter() {
        CompletableFuture<Integer> next = Signals.next(signal, value -> {
            throw failure;
        });

        signal.emit(1);

        assertThat(Support.failureOf(next)).isSameAs(failure);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void aTriggersInstantReplyIsSeen() {
        assertThat(Signals.nextAfter(signal, () -> Support.upTo(5).forEach(signal::emit), value -> value > 2))
                .isCompletedWithValue(3);
    }

    @Test
    void aFailingTriggerDisconnects() {
        assertThatThrownBy(() ->
                        Signals.nextAfter(signal, () -> Support.raise(failure)).join())
                .isSameAs(failure);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void everyEndingFromOutsideDisconnects() {
        assertThat(Signals.next(signal).cancel(false)).isTrue();
        assertThat(signal.connectionCount()).isZero();
        assertThat(Support.failureOf(Signals.next(signal).orTimeout(1, TimeUnit.MILLISECONDS)))
                .isInstanceOf(TimeoutException.class);
        assertThat(signal.connectionCount()).isZero();
        assertThat(Signals.next(signal)
                        .completeOnTimeout(9, 1, TimeUnit.MILLISECONDS)
                        .join())
                .isEqualTo(9);
        assertThat(signal.connectionCount()).isZero();
        assertThat(Signals.next(signal).completeAsync(() -> 8, Runnable::run)).isCompletedWithValue(8);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void itFailsIfTheSenderClosesOrHasClosed() {
        CompletableFuture<Integer> before = Signals.next(signal);
        CompletableFuture<SignalObject> destroyed = Signals.next(sender.destroyed());

        sender.close();

        assertThat(Support.failureOf(before)).isInstanceOf(SenderClosedException.class);
        assertThat(Support.failureOf(Signals.next(signal))).isInstanceOf(SenderClosedException.class);
        assertThat(destroyed).isCompletedWithValue(sender);
    }

    @Test
    void aValueEmittedDuringTheConnectCounts() {
        signal.whileConnected(() -> signal.emit(4), () -> {});

        assertThat(Signals.next(signal)).isCompletedWithValue(4);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void racingEmitsCompleteItOnceWithAValue() {
        for (int round = 0; round < 500; round++) {
            CompletableFuture<Integer> next = Signals.next(signal);
            CompletableFuture<Void> other = CompletableFuture.runAsync(() -> signal.emit(1));
            signal.emit(2);
            other.join();
            assertThat(next.join()).isIn(1, 2);
            assertThat(signal.connectionCount()).isZero();
        }
    }
}
