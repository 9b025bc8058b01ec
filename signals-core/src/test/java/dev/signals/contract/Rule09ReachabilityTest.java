package dev.signals.contract;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.support.Sync.collect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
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
