package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.on;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Wire;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code sender()} inside and outside a slot. */
class SenderTest extends Fixture {
    private final SignalObject sender = new SignalObject();

    @EveryLoopAndArity
    void isTheSignalsOwnerByEveryRoute(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> signal = arity.signal(sender);
        for (ConnectOptions options : List.of(as(AUTO), as(QUEUED).conflated(), as(BLOCKING_QUEUED))) {
            signal.connect(receiver, options, value -> log.add(String.valueOf(receiver.sender() == sender)));
        }
        signal.emit(1);
        assertThat(log).containsExactly("true", "true", "true");
        assertThat(on(loop, receiver::sender)).isNull();
    }

    @Test
    void isRestoredAfterANestedEmitEvenOneThatFails() {
        SignalObject other = new SignalObject();
        SignalObject receiver = new SignalObject();
        MutableSignal0 outer = new MutableSignal0(sender);
        MutableSignal0 inner = new MutableSignal0(other);
        List<SignalObject> seen = new ArrayList<>();
        inner.connect(receiver, () -> {
            seen.add(receiver.sender());
            throw new IllegalStateException("inner");
        });
        outer.connect(receiver, () -> {
            assertThatThrownBy(inner::emit).hasMessage("inner");
            seen.add(receiver.sender());
            seen.add(other.sender());
        });
        outer.emit();
        assertThat(seen).containsExactly(other, sender, null);
    }

    @Test
    void isNullOffTheLoopWithNoOwnerAndOnceTheSenderHasClosed() {
        EventLoop loop = EventLoop.forCurrentThread();
        SignalObject local = new SignalObject();
        SignalObject remote = new SignalObject(start("worker"));
        MutableSignal0 owned = new MutableSignal0(sender);
        MutableSignal0 ownerless = new MutableSignal0();
        List<SignalObject> seen = new ArrayList<>();
        owned.connect(remote, DIRECT, () -> seen.add(remote.sender()));
        owned.connect(local, QUEUED, () -> seen.add(local.sender()));
        ownerless.connect(local, () -> seen.add(local.sender()));
        owned.emit();
        ownerless.emit();
        sender.close();
        loop.processEvents();
        assertThat(seen).containsExactly(null, null, null);
    }
}
