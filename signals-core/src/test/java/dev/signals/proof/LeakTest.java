package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.LoopThread;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.Slot;
import dev.signals.loop.EventLoop;
import dev.signals.support.Garbage;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Rule 9, and the ends of loops. What is in a field or in {@link #kept} stands for a long-lived part of a program. */
class LeakTest {
    private static final ConnectOptions QUEUED = ConnectOptions.of(ConnectionType.QUEUED);
    private static final List<ConnectOptions> KINDS = List.of(
            ConnectOptions.of(ConnectionType.DIRECT),
            ConnectOptions.of(ConnectionType.AUTO),
            QUEUED,
            QUEUED.weak(),
            QUEUED.unique(),
            QUEUED.singleShot(),
            QUEUED.conflated(),
            QUEUED.bounded(8, Overflow.WAIT),
            QUEUED.throttled(Duration.ofHours(1)),
            QUEUED.debounced(Duration.ofHours(1)));

    private final Garbage garbage = new Garbage();
    private final List<Object> kept = new ArrayList<>();
    private final Pump pump = new Pump();
    private final SignalObject sender = new SignalObject(pump.loop);
    private final MutableSignal<Object> signal = new MutableSignal<>(sender);
    private final SignalObject receiver = new SignalObject(pump.loop);

    @Test
    void aDisconnectReleasesSlotKeyReceiverAndValue() throws Exception {
        signal.connect(value -> {}); // So that the list is not simply thrown away.
        assertNothingLeftAfter(() -> {
            List<Connection> handles = new ArrayList<>(List.of(signal.connect(watchedSlot("plain"))));
            for (ConnectOptions kind : KINDS) {
                SignalObject own = garbage.watch("receiver of " + kind, new SignalObject(pump.loop));
                handles.add(signal.connect(own, kind.key(garbage.watch("key", new Object())), watchedSlot(kind)));
            }
            emitTwice(signal);
            handles.forEach(Connection::disconnect);
            kept.add(handles);
            pump.drain();
        });
    }

    @Test
    void aDisconnectReleasesSlotsAndHeldValuesWhileTheLoopIsStalled() throws Exception {
        assertNothingLeftAfter(() -> {
            for (ConnectOptions kind : List.of(QUEUED.conflated(), QUEUED.bounded(8, Overflow.FAIL))) {
                kept.add(signal.connect(receiver, kind, watchedSlot(kind)));
            }
            emitTwice(signal);
            signal.connect(receiver, QUEUED, watchedSlot(QUEUED));
            signal.emit("stays queued");
            signal.disconnectAll();
        });
    }

    @Test
    void aLongLivedSenderKeepsNoClosedReceiver() throws Exception {
        assertNothingLeftAfter(() -> {
            SignalObject child = garbage.watch("receiver", new SignalObject(receiver));
            KINDS.forEach(kind -> kept.add(signal.connect(child, kind, watchedSlot(kind))));
            emitTwice(signal);
            child.close();
            pump.drain();
        });
    }

    @Test
    void aLongLivedReceiverKeepsNoDroppedSender() throws Exception {
        assertNothingLeftAfter(() -> {
            for (ConnectOptions kind : KINDS.subList(0, KINDS.size() - 2)) { // A paced one lives until its alarm.
                SignalObject owner = garbage.watch("sender of " + kind, new SignalObject(pump.loop));
                MutableSignal<Object> own = garbage.watch("signal of " + kind, new MutableSignal<>(owner));
                kept.add(own.connect(receiver, kind, value -> {}));
                emitTwice(own);
            }
            pump.drain();
        });
    }

    @Test
    void aWeakConnectionEndsWithItsReceiverThoughTheSlotCapturesIt() throws Exception {
        assertNothingLeftAfter(() -> {
            SignalObject own = garbage.watch("receiver", new SignalObject(pump.loop));
            kept.add(signal.connect(own, QUEUED.weak(), value -> own.setObjectName("called")));
            emitTwice(signal);
            pump.drain();
            assertThat(own.objectName()).isEqualTo("called");
        });
        assertThat(signal.connectionCount()).isZero();
    }

    @Test
    void aConnectionKeepsItsSlotWhenTheHandleIsDropped() throws Exception {
        List<String> calls = new ArrayList<>();
        assertNothingLeftAfter(() -> {
            garbage.watch("proof of a collection", new Object());
            signal.connect(value -> calls.add("plain"));
            signal.connect(new SignalObject(pump.loop), value -> calls.add("strong"));
            signal.connect(receiver, QUEUED.weak(), value -> calls.add("weak"));
        });
        signal.emit("");
        pump.drain();
        assertThat(calls).containsExactly("plain", "strong", "weak");
    }

    @Test
    void anIdleLoopKeepsNothingOfItsLastCall() throws Exception {
        try (EventLoop loop = EventLoop.start("idle")) {
            assertNothingLeftAfter(() -> {
                SignalObject own = garbage.watch("receiver", new SignalObject(loop));
                MutableSignal<Object> last = garbage.watch("signal", new MutableSignal<>());
                last.connect(own, ConnectionType.BLOCKING_QUEUED, watchedSlot("blocking"));
                last.connect(own, QUEUED, watchedSlot(QUEUED));
                emitTwice(last);
            });
        }
    }

    @Test
    void aLoopKeepsNothingOfWhatItDiscarded() throws Exception {
        EventLoop loop = EventLoop.forCurrentThread();
        kept.add(loop);
        assertNothingLeftAfter(() -> {
            for (ConnectOptions kind : List.of(QUEUED, QUEUED.bounded(8, Overflow.FAIL))) {
                signal.connect(new SignalObject(loop), kind, value -> {});
            }
            emitTwice(signal);
            assertThat(loop.closeNow()).isEqualTo(4);
        });
    }

    @Test
    void aClosedLoopIsCollectedWhileItsThreadLivesOn() throws Exception {
        assertNothingLeftAfter(() -> {
            EventLoop loop = garbage.watch("loop", EventLoop.forCurrentThread());
            new SignalObject(loop).invokeLater(() -> {});
            loop.processEvents();
            CompletableFuture.runAsync(loop::close).join();
        });
    }

    @Test
    void aClosedLoopAndItsThreadAreCollected() throws Exception {
        assertNothingLeftAfter(() -> {
            try (EventLoop loop = garbage.watch("loop", EventLoop.start("closed"));
                    SignalObject worker = garbage.watch("worker", new SignalObject(loop))) {
                signal.connect(worker, value -> {});
                new SignalTimer(worker).start(Duration.ofHours(1));
                garbage.watch("thread", worker.invokeAndWait(Thread::currentThread));
            }
        });
    }

    @Test
    void aMovedObjectKeepsNoLoopThatItLeft() throws Exception {
        assertNothingLeftAfter(() -> {
            try (EventLoop loop = garbage.watch("loop", EventLoop.start("left"))) {
                SignalObject worker = new SignalObject(loop);
                signal.connect(worker, value -> {});
                worker.invokeLater(() -> worker.moveTo(pump.loop));
            }
        });
    }

    @Test
    void noThreadOutlivesItsLoop() throws Exception {
        for (int i = 0; i < 50; i++) {
            EventLoop closed = EventLoop.start("closed");
            Thread thread = threadOf(closed);
            closed.close();
            assertThat(thread.isAlive()).isFalse();

            LoopThread restartable = new LoopThread("restartable");
            restartable.start();
            thread = threadOf(restartable.eventLoop());
            restartable.quit();
            restartable.join();
            assertThat(thread.isAlive()).isFalse();
            restartable.start();
            thread = threadOf(restartable.eventLoop());
            restartable.close();
            assertThat(thread.isAlive()).isFalse();

            EventLoop abandoned = EventLoop.start("abandoned");
            thread = threadOf(abandoned);
            if (i % 2 == 0) {
                abandoned.quit();
            } else {
                abandoned.closeNow();
            }
            thread.join(30_000);
            assertThat(thread.isAlive()).isFalse();
        }
    }

    private static Thread threadOf(EventLoop loop) {
        return CompletableFuture.supplyAsync(Thread::currentThread, loop).join();
    }

    /** The scene has a frame of its own, so that none of its variables is a root afterwards. */
    private void assertNothingLeftAfter(Runnable scene) throws InterruptedException {
        try {
            scene.run();
            garbage.assertCollected();
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    private Slot<Object> watchedSlot(Object kind) {
        Object captured = garbage.watch("slot of " + kind, new Object());
        return value -> assertThat(value).isNotSameAs(captured);
    }

    private void emitTwice(MutableSignal<Object> from) {
        from.emit(garbage.watch("first value", new Object()));
        from.emit(garbage.watch("second value", new Object()));
    }
}
