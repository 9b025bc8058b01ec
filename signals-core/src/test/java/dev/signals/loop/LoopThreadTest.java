package dev.signals.loop;

import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.runOn;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.LoopThread;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The restartable thread. */
class LoopThreadTest extends Fixture {
    private final LoopThread thread = loopThread("worker");

    @Test
    void carriesQtsWorkerPattern() {
        EventLoop main = EventLoop.forCurrentThread();
        SignalObject window = new SignalObject();
        SignalObject worker = new SignalObject();
        MutableSignal<String> done = new MutableSignal<>(worker);
        worker.moveTo(thread.eventLoop());
        thread.started().connect(worker, () -> done.emit(Thread.currentThread().getName()));
        done.connect(window, log::add);
        done.connect(window, result -> thread.quit());
        thread.finished().connect(worker, worker::closeLater);
        worker.destroyed()
                .connect(closed -> log.add("closed on " + Thread.currentThread().getName()));
        thread.finished().connect(window, main::quit);
        thread.start();
        main.exec();
        thread.join();
        assertThat(log).containsExactly("worker", "closed on worker");
    }

    @Test
    void restartsWithTheSameLoopAndKeepsQueuedCallsMeanwhile() {
        SignalObject worker = new SignalObject(thread.eventLoop());
        thread.started().connect(() -> log.add("started"));
        thread.finished().connect(() -> log.add("finished"));
        assertThat(thread.join()).isZero();
        for (int code : List.of(1, 2)) {
            worker.invokeLater(() -> log.add("call"));
            assertThat(thread.isRunning()).isFalse();
            thread.start();
            thread.start();
            assertThat(thread.isRunning()).isTrue();
            thread.exit(code);
            assertThat(thread.join()).isEqualTo(code);
        }
        assertThat(log).containsExactly("started", "call", "finished", "started", "call", "finished");
    }

    @Test
    void aStartRightAfterAQuitRunsAgain() {
        thread.started().connect(() -> log.add("started"));
        for (int i = 0; i < 50; i++) {
            thread.start();
            thread.quit();
        }
        thread.join();
        assertThat(log).hasSize(50);
    }

    @Test
    void aBlockingCallFailsWhileItIsStoppedOrIfItStopsFirst() {
        SignalObject worker = new SignalObject(thread.eventLoop());
        assertThatThrownBy(() -> worker.invokeAndWait(() -> log.add("ran")))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("not running");
        thread.start();
        Stall stall = stall(thread.eventLoop());
        thread.quit();
        Background caller =
                spawn(() -> worker.invokeAndWait(() -> log.add("ran"))).parked();
        stall.release();
        assertThatThrownBy(caller::join).isInstanceOf(DeliveryException.class).hasMessageContaining("not running");
        thread.start();
        drain(thread.eventLoop());
        assertThat(log).isEmpty();
    }

    @Test
    void joinTimesOutAndIsRefusedOnTheThreadItself() {
        thread.start();
        assertThatThrownBy(() -> thread.join(ofMillis(1)))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("Timed out");
        assertThatThrownBy(() -> runOn(thread.eventLoop(), thread::join)).isInstanceOf(DeadlockException.class);
    }

    @Test
    void aFailingStartedSlotDoesNotStopIt() {
        Errors errors = errorsOf(thread.eventLoop());
        thread.started()
                .connect(() -> raise(new IllegalStateException("started")).accept(0));
        thread.start();
        drain(thread.eventLoop());
        assertThat(errors.take().error()).hasMessage("started");
    }

    @Test
    void closeDrainsEmitsFinishedAndIsFinal() {
        SignalObject worker = new SignalObject(thread.eventLoop());
        thread.finished().connect(() -> log.add("finished"));
        thread.finished().connect(worker, worker::closeLater);
        thread.start();
        worker.invokeLater(() -> log.add("call"));
        thread.close();
        assertThat(log).containsExactly("call", "finished");
        assertThat(worker.isClosed()).isTrue();
        assertThatThrownBy(thread::start)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
    }

    @Test
    void closingItWhileStoppedReportsTheCallsThatWaited() {
        Errors errors = errorsOf(thread.eventLoop());
        new SignalObject(thread.eventLoop()).invokeLater(() -> log.add("call"));
        thread.close();
        assertThat(errors.take().error()).isInstanceOf(DeliveryException.class);
        assertThat(log).isEmpty();
    }

    @Test
    void itsParentClosesIt() {
        SignalObject parent = new SignalObject();
        thread.setParent(parent);
        thread.start();
        parent.close();
        assertThat(thread.isRunning()).isFalse();
    }
}
