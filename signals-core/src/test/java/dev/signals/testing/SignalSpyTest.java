package dev.signals.testing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Args0;
import dev.signals.Args2;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class SignalSpyTest {
    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Integer> signal = new MutableSignal<>(sender, "level");
    private final SignalSpy<Integer> spy = new SignalSpy<>(signal);

    @Test
    void recordsUntilClosed() {
        signal.emit(1);
        signal.emit(null);
        spy.close();
        signal.emit(3);
        assertThat(spy.values()).containsExactly(1, null);
        assertThat(spy.count()).isEqualTo(2);
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void servesEveryArity() {
        MutableSignal0 none = new MutableSignal0();
        MutableSignal2<Integer, String> two = new MutableSignal2<>();
        var noneSpy = new SignalSpy<>(none);
        var twoSpy = new SignalSpy<>(two);
        none.emit();
        two.emit(1, "a");
        assertThat(noneSpy.values()).containsExactly(Args0.INSTANCE);
        assertThat(twoSpy.awaitNext()).isEqualTo(new Args2<>(1, "a"));
    }

    @Test
    void nextFollowsTheLatestReturnedAndStartsOverAfterClear() {
        for (int i = 1; i <= 4; i++) {
            signal.emit(i);
        }
        assertThat(spy.awaitNext()).isEqualTo(1);
        assertThat(spy.awaitNth(3)).isEqualTo(3);
        assertThat(spy.awaitNth(2)).isEqualTo(2);
        assertThat(spy.awaitNext()).isEqualTo(4);
        spy.clear();
        signal.emit(5);
        assertThat(spy.awaitNext()).isEqualTo(5);
    }

    @Test
    void missesNoWakeUpFromAnotherThread() {
        try (EventLoop worker = EventLoop.start("worker")) {
            pingPong(worker);
            try (EventLoop own = EventLoop.forCurrentThread()) {
                pingPong(worker);
                pingPong(task -> worker.execute(() -> own.execute(task)));
            }
        }
    }

    private void pingPong(Executor emitter) {
        for (int i = 0; i < 200; i++) {
            int value = i;
            emitter.execute(() -> signal.emit(value));
            assertThat(spy.awaitNext(Duration.ofDays(1))).isEqualTo(value);
        }
    }

    @Test
    void aTimeoutSaysWhatArrived() {
        assertThatThrownBy(() -> spy.awaitNext(Duration.ZERO)).hasMessageEndingWith("Nothing arrived.");
        signal.emit(7);
        signal.emit(8);
        assertThatThrownBy(() -> spy.awaitNth(3, ofMillis(5)))
                .isInstanceOf(AssertionError.class)
                .hasMessage("Expected emission 3 of signal 'level' of SignalObject, but it did not come within 5 ms."
                        + " 2 arrived: [7, 8].");
        for (int i = 0; i < 100; i++) {
            signal.emit(i);
        }
        assertThatThrownBy(() -> spy.awaitNth(103, Duration.ZERO))
                .hasMessageContaining("102 arrived, ending with [80,");
    }

    @Test
    void keepsAStartedLoopRunningFromInsideItsTask() {
        try (EventLoop worker = EventLoop.start("worker")) {
            int got = new SignalObject(worker).invokeAndWait(() -> {
                worker.execute(() -> signal.emit(1));
                return spy.awaitNext();
            });
            assertThat(got).isEqualTo(1);
        }
    }

    @Test
    void timesOutOnALoopThatIsNeverIdle() {
        try (EventLoop own = EventLoop.forCurrentThread();
                SignalTimer busy = new SignalTimer(own)) {
            busy.start(Duration.ZERO);
            assertThatThrownBy(() -> spy.awaitNext(ofMillis(5))).hasMessageContaining("within 5 ms");
        }
    }

    @Test
    void saysWhenItsLoopQuitMeanwhile() {
        try (EventLoop own = EventLoop.forCurrentThread()) {
            CompletableFuture<Integer> wait = CompletableFuture.supplyAsync(
                    () -> {
                        own.quit();
                        return spy.awaitNext(ofMillis(5));
                    },
                    own);
            own.exec();
            assertThatThrownBy(wait::join).hasMessageContaining("quit or closed");
        }
    }

    @Test
    void stepsTheSendersManualLoopNoFurtherThanItMust() {
        ManualLoop loop = new ManualLoop();
        sender.moveTo(loop);
        loop.execute(() -> signal.emit(1));
        loop.execute(() -> signal.emit(2));
        assertThat(spy.awaitNext()).isEqualTo(1);
        assertThat(loop.pendingCount()).isEqualTo(1);
    }

    @Test
    void stepsTheManualLoopItIsOn() {
        ManualLoop loop = new ManualLoop();
        loop.execute(() -> signal.emit(1));
        loop.runInside(() -> assertThat(spy.awaitNext()).isEqualTo(1));
    }

    @Test
    void stepsGivenLoopsAsAnotherThreadPostsToThem() {
        ManualLoop first = new ManualLoop();
        ManualLoop second = new ManualLoop();
        SignalSpy<Integer> stepping = new SignalSpy<>(signal, first, second);
        try (EventLoop worker = EventLoop.start("worker")) {
            second.execute(() -> worker.execute(() -> first.execute(() -> signal.emit(1))));
            assertThat(stepping.awaitNext()).isEqualTo(1);
        }
    }

    @Test
    void leavesVirtualTimeAloneAndSaysSo() {
        ManualLoop loop = new ManualLoop();
        SignalTimer timer = new SignalTimer(loop);
        timer.start(ofMillis(300));
        assertThatThrownBy(() -> new SignalSpy<>(timer.timeout()).awaitNext(ofMillis(1)))
                .hasMessageContaining("due in 300 ms of virtual time");
        assertThat(loop.elapsed()).isZero();
    }

    @Test
    void refusesToBlockALoopItCannotRun() {
        CompletableFuture<Integer> wait = CompletableFuture.supplyAsync(spy::awaitNext, Loop.serial(Runnable::run));
        assertThatThrownBy(wait::join)
                .hasCauseInstanceOf(IllegalStateException.class)
                .hasMessageContaining("cannot wait on lane");
    }

    @Test
    void failsAtOnceWhenTheSenderCloses() {
        SignalSpy<SignalObject> destroyed = new SignalSpy<>(sender.destroyed());
        signal.emit(1);
        try (EventLoop own = EventLoop.forCurrentThread()) {
            own.execute(sender::close);
            assertThatThrownBy(() -> spy.awaitNth(2, Duration.ofDays(1)))
                    .hasMessageContainingAll("disconnected", "1 arrived: [1]");
        }
        assertThat(destroyed.awaitNext()).isSameAs(sender);
        assertThatThrownBy(new SignalSpy<>(signal)::awaitNext).hasMessageContaining("disconnected");
    }

    @Test
    void anInterruptEndsTheWaitAndStays() {
        ManualLoop loop = new ManualLoop();
        loop.execute(Thread.currentThread()::interrupt);
        assertThatThrownBy(new SignalSpy<>(signal, loop)::awaitNext).hasMessageContaining("interrupted");
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void namesABadArgument() {
        assertThatThrownBy(() -> new SignalSpy<>(null)).hasMessageContaining("signal");
        assertThatThrownBy(() -> new SignalSpy<>(signal, (ManualLoop) null)).hasMessageContaining("loops");
        assertThatThrownBy(() -> spy.awaitNth(0)).hasMessageContaining("n must be 1 or more");
        assertThatThrownBy(() -> spy.awaitNext(null)).hasMessageContaining("timeout");
    }
}
