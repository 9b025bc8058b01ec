package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.support.Wire;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What closing an object does, and in which order. */
class Rule08CloseTest extends Fixture {
    private final SignalObject object = new SignalObject();

    @EveryArity
    void destroyedComesFirstThenTheCutThenTheChildren(Arity arity) {
        Connection outgoing = arity.signal(object).connect(got::add);
        Wire<?> other = arity.signal();
        Connection incoming = other.connect(object, got::add);
        SignalObject first = new SignalObject(object);
        Consumer<String> note = who -> log.add(who + " " + outgoing.isConnected() + " " + incoming.isConnected());
        object.destroyed().connect(closed -> note.accept(closed == object && !first.isClosed() ? "parent" : "wrong"));
        first.destroyed().connect(closed -> note.accept("first"));
        new SignalObject(object).destroyed().connect(closed -> note.accept("second"));
        new SignalObject(first).destroyed().connect(closed -> note.accept("grandchild"));
        object.close();
        assertThat(log)
                .containsExactly(
                        "parent true true", "first false false", "grandchild false false", "second false false");
        assertThat(other.connectionCount()).isZero();
    }

    @Test
    void destroyedIsEmittedOnceEvenWhenBlocked() {
        object.destroyed().connect(closed -> {
            log.add("destroyed");
            closed.close();
        });
        object.blockSignals(true);
        object.close();
        object.close();
        object.closeLater();
        assertThat(log).containsExactly("destroyed");
    }

    @EveryLoop
    void destroyedReachesAnotherLoop(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject watcher = new SignalObject(loop);
        object.destroyed().connect(watcher, closed -> log.add("queued " + (closed == object)));
        object.destroyed().connect(watcher, BLOCKING_QUEUED, closed -> log.add("blocking"));
        object.close();
        assertThat(log).containsExactly("queued true", "blocking");
    }

    @Test
    void anObjectHearsItsOwnDestroyed() {
        object.destroyed().connect(object, closed -> log.add("own"));
        object.close();
        assertThat(log).containsExactly("own");
    }

    @Test
    void aFailingSlotDoesNotStopTheClose() {
        RuntimeException failure = new RuntimeException("first");
        SignalObject child = new SignalObject(object);
        SignalObject sibling = new SignalObject(object);
        Connection connection = new MutableSignal0(object).connect(() -> {});
        object.destroyed().connect(closed -> raise(failure).accept(0));
        child.destroyed()
                .connect(closed -> raise(new RuntimeException("second")).accept(0));
        assertThatThrownBy(object::close).isSameAs(failure);
        assertThat(failure.getSuppressed()).extracting(Throwable::getMessage).containsExactly("second");
        assertThat(List.of(object, child, sibling)).allMatch(SignalObject::isClosed);
        assertThat(connection.isConnected()).isFalse();
    }

    @EveryLoopAndArity
    void closeLaterTakesItsTurn(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> signal = arity.signal();
        signal.connect(receiver, say("call"));
        receiver.destroyed().connect(closed -> log.add("destroyed on the loop: " + loop.isCurrent()));
        Stall stall = stall(loop);
        signal.emit(1);
        receiver.closeLater();
        receiver.closeLater();
        signal.emit(2);
        assertThat(receiver.isClosed()).isFalse();
        resume(stall, loop);
        assertThat(log).containsExactly("call", "destroyed on the loop: true");
    }

    @EveryLoop
    void closeLaterClosesAtOnceIfNoLoopWill(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject stranded = new SignalObject(loop);
        stop(loop);
        stranded.closeLater();
        object.closeLater();
        assertThat(List.of(stranded, object)).allMatch(SignalObject::isClosed);
    }

    @EveryArity
    void connectingToOrFromAClosedObjectConnectsNothing(Arity arity) {
        Wire<?> early = arity.signal(object);
        object.close();
        Wire<?> late = arity.signal(object);
        Wire<?> open = arity.signal();
        assertThat(List.of(
                        early.connect(got::add),
                        late.connect(new SignalObject(), got::add),
                        open.connect(object, got::add),
                        open.connect(object, as(AUTO).weak(), got::add),
                        object.destroyed().connect(closed -> got.add(0))))
                .noneMatch(Connection::isConnected);
        for (Wire<?> signal : List.of(early, late, open)) {
            signal.emit(1);
            assertThat(signal.connectionCount()).isZero();
        }
        assertThat(got).isEmpty();
    }
}
