package dev.signals.loop;

import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.LoopThread;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.internal.Spinner;
import dev.signals.support.ChildJvm;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starting, quitting and closing a thread's loop, at awkward moments. */
class QuitTest extends Fixture {
    private final LoopThread thread = loopThread("worker");

    @Test
    void aQuitBeforeTheThreadsExecIsRemembered() {
        Stall stall = stall();
        thread.started().connect(stall::hold);
        thread.start();
        thread.eventLoop().exit(3);
        stall.release();
        assertThat(thread.join()).isEqualTo(3);
    }

    @Test
    void aStartedSlotCanQuitItsOwnLoop() {
        thread.started().connect(() -> thread.eventLoop().exit(3));
        thread.start();
        assertThat(thread.join()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aQuitEndsALocalLoopInAStartedSlotAndTheThreadToo(boolean throughTheLoop) {
        thread.started().connect(() -> got.add(new LocalLoop().exec()));
        thread.start();
        drain(thread.eventLoop());
        if (throughTheLoop) {
            thread.eventLoop().exit(3);
        } else {
            thread.exit(3);
        }
        assertThat(thread.join()).isEqualTo(3);
        assertThat(got).containsExactly(3);
    }

    @Test
    void aQuitOfTheLoopCountsBeforeTheFirstStartButNotAfterAFinish() {
        thread.eventLoop().exit(3);
        thread.start();
        assertThat(thread.join()).isEqualTo(3);
        thread.eventLoop().exit(4);
        thread.start();
        assertThat(new SignalObject(thread.eventLoop()).invokeAndWait(thread::isRunning))
                .isTrue();
    }

    @Test
    void aStartAfterAQuitOfTheLoopStartsAgain() {
        thread.started().connect(() -> log.add("started"));
        for (int i = 0; i < 20; i++) {
            thread.start();
            thread.eventLoop().quit();
        }
        thread.join();
        assertThat(log).hasSize(20);
    }

    @Test
    void aQuitFromATaskThatRunsBeforeExecIsRemembered() {
        EventLoop loop = EventLoop.forCurrentThread();
        loop.execute(() -> loop.exit(3));
        assertThat(new LocalLoop().exec()).isEqualTo(3);
        assertThat(loop.exec()).isEqualTo(3);
        loop.execute(() -> loop.exit(4));
        loop.processEvents();
        assertThat(loop.exec()).isEqualTo(4);
    }

    @Test
    void twoQuitsFromAnotherThreadEndTwoNestedExecs() {
        EventLoop loop = thread.eventLoop();
        loop.execute(() -> got.add(loop.exec()));
        thread.start();
        Stall stall = stall(loop);
        loop.exit(1);
        loop.exit(2);
        stall.release();
        assertThat(thread.join()).isEqualTo(2);
        assertThat(got).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterruptEndsExecOnALoopThatIsNeverIdle(boolean onALane) {
        try (EventLoop loop = EventLoop.forCurrentThread();
                SignalTimer timer = new SignalTimer(onALane ? Loop.serial(loop) : loop)) {
            timer.timeout().connect(() -> {
                got.add(1);
                Thread.currentThread().interrupt();
            });
            timer.start(Duration.ZERO);
            assertThat(loop.exec()).isEqualTo(-1);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(got).hasSize(1);
        }
    }

    @Test
    void anInterruptDoesNotReachTheNextCallWhileALoopDrains() {
        EventLoop loop = start("worker");
        Stall stall = stall(loop);
        loop.quit();
        loop.execute(() -> Thread.currentThread().interrupt());
        CompletableFuture<Boolean> next = CompletableFuture.supplyAsync(Thread::interrupted, loop);
        stall.release();
        assertThat(await(next)).isFalse();
    }

    @Test
    void aCloseWithATimeoutSaysWhetherTheLoopFinished() {
        EventLoop loop = start("worker");
        Stall stall = stall(loop);
        loop.execute(() -> log.add("accepted"));
        assertThat(loop.closeWithin(ofMillis(1))).isFalse();
        assertThat(loop.isClosed()).isTrue();
        stall.release();
        assertThat(loop.closeWithin(ofSeconds(20))).isTrue();
        assertThat(loop.closeWithin(Duration.ZERO)).isTrue();
        assertThat(log).containsExactly("accepted");
        assertThatThrownBy(() -> loop.closeWithin(ofMillis(-1))).hasMessageContaining("timeout");
    }

    @Test
    void aCloseWithATimeoutCannotFinishFromInsideAndClosesALoopThreadAnyway() {
        thread.start();
        assertThat(on(thread.eventLoop(), () -> thread.closeWithin(ofSeconds(20))))
                .isFalse();
        assertThat(thread.isClosed()).isTrue();
        assertThat(thread.closeWithin(ofSeconds(20))).isTrue();
    }

    @Test
    void aLoopRunsOnTheThreadAsTheFactoryMadeIt() {
        ThreadFactory factory = body -> {
            Thread made = new Thread(body, "mine");
            made.setDaemon(true);
            made.setPriority(3);
            return made;
        };
        try (EventLoop loop = EventLoop.startOn("worker", factory);
                LoopThread restartable = new LoopThread("worker", factory, LoopClock.system())) {
            restartable.start();
            for (Loop each : new Loop[] {loop, restartable.eventLoop()}) {
                assertThat(on(each, Thread::currentThread))
                        .extracting(Thread::getName, Thread::isDaemon, Thread::getPriority)
                        .containsExactly("mine", true, 3);
            }
        }
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aLoopRunsOnAVirtualThread() throws ReflectiveOperationException {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        Object factory =
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        try (EventLoop loop = EventLoop.startOn("virtual", (ThreadFactory) factory)) {
            Thread virtual = new SignalObject(loop).invokeAndWait(Thread::currentThread);
            assertThat(Thread.class.getMethod("isVirtual").invoke(virtual)).isEqualTo(true);
        }
    }

    @Test
    void aFactoryThatGivesNoNewThreadIsNamedAndLosesNoCall() {
        assertThatThrownBy(() -> EventLoop.startOn("worker", body -> null)).hasMessageContaining("ThreadFactory");
        assertThatThrownBy(() -> EventLoop.startOn("worker", body -> Thread.currentThread()))
                .hasMessageContaining("ThreadFactory");
        ThreadFactory secondTime = body -> log.add("asked") && log.size() > 1 ? new Thread(body) : null;
        try (LoopThread restartable = new LoopThread("worker", secondTime, LoopClock.system())) {
            restartable.eventLoop().execute(() -> got.add(1));
            assertThatThrownBy(restartable::start).hasMessageContaining("ThreadFactory");
            assertThat(restartable.isRunning()).isFalse();
            restartable.start();
        }
        assertThat(got).containsExactly(1);
    }

    @Test
    void shutdownHooksGetPastALoopThatCalledExitAndSpinningCanBeTurnedOff() throws Exception {
        assertThat(ChildJvm.run(ExitFromSlot.class, "-Ddev.signals.spin=false").lines())
                .containsExactly(
                        "spins: false",
                        "call: DeliveryException",
                        "call through another loop: DeliveryException",
                        "call to a loop that wants its lock: DeliveryException",
                        "closed in time: false",
                        "reported: DeliveryException",
                        "done");
    }

    static final class ExitFromSlot {
        public static void main(String[] args) {
            System.out.println("spins: " + new Spinner().spinUntil(() -> true, 1));
            Object lock = new Object();
            LoopThread thread = new LoopThread("commands");
            SignalObject commands = new SignalObject(thread.eventLoop());
            SignalObject other = new SignalObject(EventLoop.start("other"));
            CompletableFuture<Throwable> reported = new CompletableFuture<>();
            thread.eventLoop().setErrorHandler((error, source) -> reported.complete(error));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                attempt("call", () -> commands.invokeAndWait(() -> 1));
                attempt("call through another loop", () -> other.invokeAndWait(() -> commands.invokeAndWait(() -> 1)));
                attempt(
                        "call to a loop that wants its lock",
                        () -> other.invokeAndWait(() -> {
                            synchronized (lock) {
                                return 1;
                            }
                        }));
                thread.join();
                System.out.println("closed in time: " + thread.eventLoop().closeWithin(Duration.ofHours(1)));
                thread.close();
                System.out.println(
                        "reported: " + reported.getNow(null).getClass().getSimpleName());
                System.out.println("done");
            }));
            commands.invokeLater(() -> {
                synchronized (lock) {
                    System.exit(0);
                }
            });
            commands.invokeLater(() -> System.out.println("ran"));
            thread.start();
        }

        private static void attempt(String what, Runnable wait) {
            try {
                wait.run();
            } catch (RuntimeException failure) {
                System.out.println(what + ": " + failure.getClass().getSimpleName());
            }
        }
    }
}
