package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.support.Garbage.collect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import dev.signals.testing.SignalSpy;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** What a connection keeps alive. */
class Rule09ReachabilityTest extends Fixture {
    private final MutableSignal<Integer> signal = new MutableSignal<>();

    private final class Listener extends SignalObject {
        void take(int value) {
            got.add(value);
        }
    }

    private WeakReference<Listener> connectListener(Function<Listener, Connection> connect, List<Connection> handles) {
        Listener listener = new Listener();
        handles.add(connect.apply(listener));
        return new WeakReference<>(listener);
    }

    @Test
    void aConnectionKeepsItsSlotUntilItIsCutAndAnOldHandleKeepsNothing() {
        List<Connection> handles = new ArrayList<>();
        WeakReference<Listener> plain = connectListener(listener -> signal.connect(listener::take), handles);
        WeakReference<Listener> auto = connectListener(listener -> signal.connect(listener, listener::take), handles);
        signal.connect(value -> {});
        System.gc();
        signal.emit(1);
        assertThat(got).containsExactly(1, 1);

        handles.forEach(Connection::disconnect);
        collect(plain);
        collect(auto);
        assertThat(handles).noneMatch(Connection::isConnected);
    }

    @Test
    void aWeakConnectionLastsAsLongAsItsReceiver() {
        List<Connection> handles = new ArrayList<>();
        Listener kept = new Listener();
        signal.connect(kept, as(AUTO).weak(), kept::take);
        collect(connectListener(
                listener -> signal.connect(listener, as(AUTO).weak().key(listener), listener::take), handles));
        signal.emit(1);
        assertThat(got).containsExactly(1);
        assertThat(handles).noneMatch(Connection::isConnected);
        assertThat(signal.connectionCount()).isOne();
        kept.close();
    }

    @Test
    void aParentKeepsItsWeaklyConnectedChild() {
        SignalObject parent = new SignalObject();
        connectListener(
                listener -> {
                    listener.setParent(parent);
                    return signal.connect(listener, as(AUTO).weak(), listener::take);
                },
                new ArrayList<>());
        System.gc();
        signal.emit(1);
        assertThat(got).containsExactly(1);
        parent.close();
    }

    @Test
    void anOwnerKeepsADroppedSignalOnlyWhileItsCloseIsAwaited() {
        SignalObject owner = new SignalObject();
        collect(droppedSignal(owner, own -> own.connect(got::add)));
        collect(droppedSignal(owner, own -> new SignalSpy<>(own).close()));
        collect(droppedSignal(owner, own -> {
            own.whileConnected(() -> {}, () -> {});
            own.connect(got::add).disconnect();
        }));

        WeakReference<?> spied = droppedSignal(owner, SignalSpy::new);
        WeakReference<?> lazy = droppedSignal(owner, own -> {
            own.whileConnected(() -> log.add("start"), () -> log.add("stop"));
            own.connect(got::add);
        });
        System.gc();
        assertThat(spied.get()).isNotNull();
        owner.close();
        assertThat(log).containsExactly("start", "stop");
        collect(spied);
        collect(lazy);
        assertThat(owner.isClosed()).as("the owner, which lives on").isTrue();
    }

    private static WeakReference<?> droppedSignal(SignalObject owner, Consumer<MutableSignal<Integer>> use) {
        MutableSignal<Integer> own = new MutableSignal<>(owner);
        use.accept(own);
        return new WeakReference<>(own);
    }

    @Test
    void aLongLivedReceiverKeepsNoDroppedSender() {
        Listener receiver = new Listener();
        List<Connection> handles = new ArrayList<>();
        collect(connectListener(
                sender -> {
                    MutableSignal<Integer> own = new MutableSignal<>(sender);
                    own.connect(receiver, as(AUTO).weak(), receiver::take);
                    return own.connect(receiver, sender::take);
                },
                handles));
        assertThat(handles.get(0).disconnect()).isTrue();
        receiver.close();
    }
}
