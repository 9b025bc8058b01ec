package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.FAIL;
import static dev.signals.Overflow.WAIT;
import static dev.signals.support.Sync.await;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.runOn;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Background;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Sync;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A move takes along children, timers and queued calls, while others keep emitting. */
class Rule10MoveTest extends Fixture {
    @EveryLoopAndArity
    void queuedCallsGoAlongInOrder(LoopKind kind, Arity arity) {
        Loop from = open(kind, "from");
        Loop to = open(kind, "to");
        SignalObject parent = new SignalObject(from);
        SignalObject child = new SignalObject(parent);
        Wire<?> signal = arity.signal();
        signal.connect(parent, QUEUED, value -> log.add("parent " + to.isCurrent()));
        signal.connect(child, as(QUEUED).bounded(9, FAIL), value -> log.add("child " + to.isCurrent()));
        signal.connect(child, QUEUED, got::add);
        Stall stall = stall(to);
        runOn(from, () -> {
            signal.emit(1);
            child.invokeLater(() -> log.add("later " + to.isCurrent()));
            parent.moveTo(to);
            signal.emit(2);
        });
        drain(from);
        assertThat(log).isEmpty();
        resume(stall, to);
        assertThat(log).containsExactly("parent true", "child true", "later true", "parent true", "child true");
        assertThat(got).isEqualTo(arity.carried(1, 2));
        assertThat(List.of(parent, child)).allMatch(object -> object.loop() == to);
    }

    @EveryLoop
    void theCallsOfOthersStay(LoopKind kind) {
        Loop from = open(kind);
        SignalObject leaving = new SignalObject(from);
        SignalObject staying = new SignalObject(from);
        EventLoop to = start("to");
        runOn(from, () -> {
            leaving.invokeLater(() -> {});
            staying.invokeLater(() -> log.add("stayed " + from.isCurrent()));
            leaving.moveTo(to);
        });
        drain(from);
        assertThat(log).containsExactly("stayed true");
    }

    @EveryLoop
    void nothingIsLostRepeatedOrReorderedUnderFire(LoopKind kind) {
        List<Loop> loops = List.of(open(kind, "a"), open(kind, "b"), start("c"));
        SignalObject nomad = new SignalObject(loops.get(0));
        List<ConnectOptions> routes = List.of(as(AUTO), as(QUEUED), as(QUEUED).bounded(64, WAIT), as(BLOCKING_QUEUED));
        List<Integer> counts = List.of(2_000, 2_000, 1_000, 200);
        List<List<Integer>> seen =
                Stream.<List<Integer>>generate(ArrayList::new).limit(4).toList();
        CountDownLatch all = new CountDownLatch(5_200);
        race(4, id -> {
            MutableSignal<Integer> signal = new MutableSignal<>();
            signal.connect(nomad, routes.get(id), value -> {
                if (!nomad.loop().isCurrent()) {
                    log.add("ran on a loop that it had left");
                }
                seen.get(id).add(value);
                if (value % 50 == 0) {
                    nomad.moveTo(loops.get((loops.indexOf(nomad.loop()) + 1) % 3));
                }
                all.countDown();
            });
            range(counts.get(id)).forEach(signal::emit);
        });
        await(all);
        loops.forEach(Sync::drain);
        assertThat(log).isEmpty();
        assertThat(seen).isEqualTo(counts.stream().map(Sync::range).toList());
    }

    @EveryLoop
    void aWaitingBlockingCallGoesAlong(LoopKind kind) {
        Loop from = open(kind);
        EventLoop to = start("to");
        SignalObject receiver = new SignalObject(from);
        Stall stall = stall();
        spawn(() -> from.execute(() -> {
            stall.hold();
            receiver.moveTo(to);
        }));
        stall.reached();
        Background caller = spawn(() -> log.add("on the new loop: " + receiver.invokeAndWait(to::isCurrent)))
                .parked();
        stall.release();
        caller.join();
        assertThat(log).containsExactly("on the new loop: true");
    }

    @Test
    void aMoveOntoTheLoopThatWaitsForTheObjectIsADeadlock() {
        EventLoop from = start("from");
        EventLoop here = EventLoop.forCurrentThread();
        SignalObject receiver = new SignalObject(from);
        from.execute(() -> {
            until("the call is queued", () -> from.pendingCount() == 1);
            receiver.moveTo(here);
        });
        until("the move has its turn", () -> from.pendingCount() == 0);
        assertThatThrownBy(() -> receiver.invokeAndWait(() -> log.add("ran"))).isInstanceOf(DeadlockException.class);
        here.processEvents();
        assertThat(log).isEmpty();
    }

    @EveryLoop
    void timersAndCloseLaterGoAlong(LoopKind kind) {
        Loop from = open(kind, "from");
        Loop to = open(kind, "to");
        SignalObject owner = new SignalObject(from);
        CompletableFuture<Boolean> tick = new CompletableFuture<>();
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        SignalObject doomed = new SignalObject(owner);
        doomed.destroyed().connect(same -> closed.complete(to.isCurrent()));
        runOn(from, () -> {
            SignalTimer.singleShot(ofMillis(1), owner, () -> tick.complete(to.isCurrent()));
            doomed.closeLater();
            owner.moveTo(to);
        });
        assertThat(await(tick)).isTrue();
        assertThat(await(closed)).isTrue();
    }

    @EveryLoop
    void onlyTheOwnLoopMayMoveAnObjectThatHasOne(LoopKind kind) {
        Loop loop = open(kind);
        EventLoop other = start("other");
        SignalObject object = new SignalObject();
        object.moveTo(loop);
        assertThatThrownBy(() -> object.moveTo(other))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("invokeLater");
        assertThat(object.loop()).isSameAs(loop);
    }

    @Test
    void aChildOrAClosedTargetIsRefused() {
        SignalObject parent = new SignalObject();
        EventLoop loop = start("worker");
        assertThatThrownBy(() -> new SignalObject(parent).moveTo(loop))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("child");
        loop.close();
        assertThatThrownBy(() -> parent.moveTo(loop))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
        assertThat(parent.loop()).isNull();
    }

    @Test
    void anObjectCanBeRescuedFromALoopThatHasEnded() {
        EventLoop ended = start("ended");
        SignalObject object = new SignalObject(ended);
        ended.close();
        EventLoop fresh = start("fresh");
        object.moveTo(fresh);
        assertThat(object.invokeAndWait(fresh::isCurrent)).isTrue();
    }
}
