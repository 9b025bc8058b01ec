package dev.signals.loop;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Garbage.collect;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.runOn;
import static dev.signals.support.Sync.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.internal.Spinner;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Toolkits that drop messages, change threads and exit. */
class ToolkitTest extends Fixture {
    private final Queue<Runnable> messages = new ConcurrentLinkedQueue<>();
    private final MutableSignal<Integer> signal = new MutableSignal<>();
    private volatile Thread toolkitThread;

    /** Ignores posts once it has ended, as JavaFX does. */
    private final ThreadPoolExecutor toolkit = own(new ThreadPoolExecutor(
            1, 1, 1, TimeUnit.MILLISECONDS, new LinkedBlockingQueue<>(), this::newThread, (task, ended) -> {}));

    private Thread newThread(Runnable body) {
        toolkitThread = new Thread(body, "toolkit");
        return toolkitThread;
    }

    private Loop loopOfToolkit() {
        return Loop.of("toolkit", toolkit, () -> Thread.currentThread() == toolkitThread);
    }

    private void runMessages() {
        for (Runnable message = messages.poll(); message != null; message = messages.poll()) {
            message.run();
        }
    }

    private void awaitDeath() {
        Thread thread = toolkitThread;
        until("the thread has ended", () -> !thread.isAlive());
    }

    @Test
    void theNextCallMakesUpForADroppedMessageAndKeepsItsPlace() {
        signal.connect(new SignalObject(Loop.of("main", messages::add, () -> false)), QUEUED, got::add);
        signal.emit(1);
        messages.clear();
        signal.emit(2);
        messages.add(() -> got.add(3));
        signal.emit(4);
        runMessages();
        assertThat(got).containsExactly(1, 2, 3, 4);
    }

    @Test
    void aConflatedConnectionRecoversThoughItPostsNothingMore() {
        Loop loop = Loop.of("main", messages::add, () -> false);
        signal.connect(new SignalObject(loop), as(QUEUED).conflated(), got::add);
        signal.emit(1);
        messages.clear();
        signal.emit(2);
        until("a spare wake-up has come", () -> !messages.isEmpty());
        runMessages();
        assertThat(got).containsExactly(2);
    }

    @Test
    void onceItHasEndedCallsAreReportedAndWaitsFail() {
        Loop loop = loopOfToolkit();
        Errors errors = errorsOf(loop);
        SignalObject window = new SignalObject(loop);
        window.invokeAndWait(() -> 1);
        toolkit.shutdown();
        awaitDeath();
        window.invokeLater(() -> log.add("ran"));
        assertThat(errors.take().error()).hasMessageContainingAll("toolkit", "ended");
        assertThatThrownBy(() -> window.invokeAndWait(() -> 1)).hasMessageContaining("ended");
        assertThatThrownBy(() -> loop.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        window.moveTo(start("elsewhere"));
        assertThat(window.invokeAndWait(() -> log)).isEmpty();
    }

    @Test
    void aLoopThatKnowsItsThreadFailsAtOnceAndIsCollected() {
        collect(useAfterItsEnd());
    }

    private WeakReference<Loop> useAfterItsEnd() {
        toolkit.prestartCoreThread();
        Loop loop = Loop.of("handler", toolkit, toolkitThread);
        assertThat(await(CompletableFuture.supplyAsync(Loop::current, toolkit)) == loop)
                .isTrue();
        toolkit.shutdown();
        awaitDeath();
        assertThatThrownBy(() -> loop.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(() -> new SignalObject(loop).invokeAndWait(() -> 1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("ended");
        return new WeakReference<>(loop);
    }

    @Test
    void aToolkitMayReplaceItsThread() {
        toolkit.allowCoreThreadTimeOut(true);
        SignalObject window = new SignalObject(loopOfToolkit());
        Thread first = window.invokeAndWait(Thread::currentThread);
        awaitDeath();
        assertThat(window.invokeAndWait(Thread::currentThread)).isNotSameAs(first);
    }

    @Test
    @Tag("long")
    void aBusySuccessorIsNotTakenForTheEnd() {
        toolkit.allowCoreThreadTimeOut(true);
        SignalObject window = new SignalObject(loopOfToolkit());
        window.invokeAndWait(() -> 1);
        awaitDeath();
        Stall stall = stall();
        toolkit.execute(stall::hold);
        window.invokeLater(() -> log.add("ran"));
        assertThatThrownBy(() -> window.invokeAndWait(Duration.ofSeconds(3), () -> 1))
                .hasCauseInstanceOf(TimeoutException.class);
        resume(stall, window.loop());
        assertThat(log).containsExactly("ran");
    }

    @Test
    void nothingSpinsOnAToolkitsThread() {
        assertThat(on(loopOfToolkit(), () -> new Spinner().spinUntil(() -> true, 1)))
                .isFalse();
        assertThat(on(start("worker"), () -> new Spinner().spinUntil(() -> true, 1)))
                .isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"POOL_LANE", "INLINE_LANE", "LANE_ON_LOOP", "TOOLKIT", "USER_MADE"})
    void aLocalLoopIsRefusedWhereItWouldStopTheLoop(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject object = new SignalObject(loop);
        assertThatThrownBy(() -> runOn(loop, LocalLoop::new))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("LocalLoop", loop.toString());
        assertThat(object.invokeAndWait(Loop::current)).isSameAs(loop);
        assertThat(Loop.current()).isNull();
    }
}
