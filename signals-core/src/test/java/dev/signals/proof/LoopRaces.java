package dev.signals.proof;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;

/** A loop's queue, its wake-up and its end. */
final class LoopRaces {
    private LoopRaces() {}

    /** A post that meets a lane going idle still wakes it. */
    static final class PostAgainstLaneGoingIdle extends Race {
        private final Pump pump = new Pump();

        PostAgainstLaneGoingIdle() {
            pump.loop.execute(() -> note("a"));
        }

        @Override
        void first() {
            pump.drain();
        }

        @Override
        void second() {
            pump.loop.execute(() -> note("b"));
        }

        @Override
        void verify() {
            pump.drain();
            expect("a b");
        }
    }

    /** Rule 4, as the queue grows past its first chunk. */
    static final class TwoProducersAndConsumer extends Race {
        private final Pump pump = new Pump();

        TwoProducersAndConsumer() {
            for (int i = 0; i < 7; i++) {
                pump.loop.execute(() -> {});
            }
            pump.drain();
        }

        @Override
        void first() {
            pump.loop.execute(() -> note("a1"));
            pump.loop.execute(() -> note("a2"));
        }

        @Override
        void second() {
            pump.loop.execute(() -> note("b1"));
            pump.loop.execute(() -> note("b2"));
        }

        @Override
        void third() {
            pump.drain();
        }

        @Override
        void verify() {
            pump.drain();
            expectInOrder("a1", "a2");
            expectInOrder("b1", "b2");
            check(pump.loop.pendingCount() == 0, "calls are pending");
        }
    }

    /** Rule 14: the last place goes to exactly one. */
    static final class TwoProducersAtTheLimit extends Race {
        private final Pump pump = new Pump();

        TwoProducersAtTheLimit() {
            pump.loop.setMaxPending(1);
        }

        @Override
        void first() {
            try {
                pump.loop.execute(() -> note("ran"));
            } catch (RejectedExecutionException full) {
                note("full");
            }
        }

        @Override
        void second() {
            first();
        }

        @Override
        void verify() {
            pump.drain();
            expect("full ran");
        }
    }

    /** Rule 13: a call whose wake-up is rejected has run on a later call's wake-up, so nothing is lost or reported. */
    static final class RejectionAgainstToolkit extends Race {
        private final Queue<Runnable> turns = new ConcurrentLinkedQueue<>();
        private final Loop loop = Loop.of("toolkit", this::post, () -> false);
        private int posts;
        private volatile boolean rejecting;

        private void post(Runnable turn) {
            if (posts++ > 0) {
                turns.add(turn);
                return;
            }
            loop.execute(() -> note("b"));
            loop.execute(() -> note("c"));
            turns.remove().run();
            rejecting = true;
            throw new RejectedExecutionException();
        }

        @Override
        void first() {
            loop.setErrorHandler((error, source) -> note("refused"));
            loop.execute(() -> note("a"));
        }

        @Override
        void second() {
            if (rejecting) {
                turns.remove().run();
            }
        }

        @Override
        void verify() {
            turns.forEach(Runnable::run);
            expect("a b c");
        }
    }

    /** The first actor is the thread of an event loop, and returns when that has closed. */
    abstract static class OnEventLoop extends Race {
        private final CountDownLatch made = new CountDownLatch(1);
        final MutableSignal<String> signal = new MutableSignal<>();
        EventLoop loop;
        Connection connection;

        @Override
        final void first() {
            loop = EventLoop.forCurrentThread();
            loop.setErrorHandler((error, source) -> note("refused"));
            connection = signal.connect(new SignalObject(loop), ConnectionType.QUEUED, this::received);
            made.countDown();
            loop.exec();
            loop.close();
        }

        void received(String value) {
            note(value);
        }

        final void awaitLoop() throws InterruptedException {
            made.await();
        }
    }

    /** Only the emit can wake the loop, and only its slot ends it. */
    static final class EmitAgainstEventLoopParking extends OnEventLoop {
        @Override
        void received(String value) {
            note(value);
            loop.quit();
        }

        @Override
        void second() throws InterruptedException {
            awaitLoop();
            signal.emit("call");
        }

        @Override
        void verify() {
            expect("call");
        }
    }

    /** Rule 13: a call runs before the close returns, or is counted and reported. */
    static final class EmitAgainstEventLoopClose extends OnEventLoop {
        @Override
        void second() throws InterruptedException {
            awaitLoop();
            signal.emit("call");
        }

        @Override
        void third() throws InterruptedException {
            awaitLoop();
            loop.close();
            note("closed");
        }

        @Override
        void verify() {
            expect(connection.droppedCount() == 0 ? "call closed" : "refused closed|closed refused");
        }
    }

    /** To its own thread, a loop that another thread closes is at every moment either current or ended. */
    static final class OwnThreadAgainstClose extends Race {
        private final Pump elsewhere = new Pump();
        private final Object turn = new Object();
        private EventLoop loop;
        private SignalObject object;
        private boolean closing;

        @Override
        void first() throws InterruptedException {
            // A monitor, whose waits the model checker passes at no cost to its bound on switches.
            synchronized (turn) {
                loop = EventLoop.forCurrentThread();
                object = new SignalObject(loop);
                turn.notifyAll();
                while (!closing) {
                    turn.wait();
                }
            }
            loop.processEvents();
            object.moveTo(elsewhere.loop);
            loop.close();
        }

        @Override
        void second() throws InterruptedException {
            synchronized (turn) {
                while (loop == null) {
                    turn.wait();
                }
                closing = true;
                turn.notifyAll();
            }
            loop.closeNow();
        }

        @Override
        void verify() {
            check(object.loop() == elsewhere.loop, "the object has not moved");
        }
    }
}
