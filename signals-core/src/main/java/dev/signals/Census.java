package dev.signals;

import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import dev.signals.spi.ConnectionInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists connections with their pending calls, which it counts by searching each queue once, so that emits count nothing. */
final class Census {
    private final Set<Link> seen = new HashSet<>();
    private final Set<LoopCore> searched = new HashSet<>();
    private final Map<Object, Integer> queued = new HashMap<>();
    private final List<ConnectionInfo> found = new ArrayList<>();

    private Census() {}

    static List<ConnectionInfo> of(List<SignalObject> objects, List<? extends Connectable<?>> signals) {
        Census census = new Census();
        for (SignalObject object : objects) {
            object.ties().outgoing(null).forEach(census::add);
        }
        for (Connectable<?> signal : signals) {
            ConnectionList.Snapshot snapshot = signal.snapshot;
            if (snapshot != null) {
                snapshot.linksTo(null).forEach(census::add);
            }
        }
        for (SignalObject object : objects) {
            object.ties().incoming.items().forEach(census::add);
        }
        return census.found;
    }

    private void add(Link link) {
        ConnectionList list = link.list();
        if (list != null && link.isConnected() && seen.add(link)) {
            found.add(new Info(link, list.signal, link instanceof ReceiverLink full ? pending(full) : 0));
        }
    }

    private int pending(ReceiverLink link) {
        SignalObject receiver = link.receiver();
        Home home = receiver == null ? null : receiver.home();
        if (home != null && searched.add(home.core)) {
            home.core.queue.forEach(this::count);
        }
        return queued.getOrDefault(link.handle, 0) + (link.gate == null ? 0 : link.gate.size());
    }

    private void count(Object task) {
        if (task instanceof Call call
                && call.source() instanceof Handle
                && !(call.target instanceof Gate)
                && !(call.target instanceof Wait wait && wait.isDone())) {
            queued.merge(call.source(), 1, Integer::sum);
        }
    }

    private static final class Info implements ConnectionInfo {
        private final Link link;
        private final Connectable<?> signal;
        private final int pending;
        private final @Nullable SignalObject receiver;
        private final @Nullable Object original;

        Info(Link link, Connectable<?> signal, int pending) {
            this.link = link;
            this.signal = signal;
            this.pending = pending;
            boolean subscription = link instanceof ReceiverLink full && full.inbox != null;
            this.receiver = subscription || link.receiver() == Binding.NOBODY ? null : link.receiver();
            this.original = link.original();
        }

        @Override
        public Connectable<?> signal() {
            return signal;
        }

        @Override
        public @Nullable SignalObject receiver() {
            return receiver;
        }

        @Override
        public @Nullable Connectable<?> target() {
            return original instanceof Connectable<?> target ? target : null;
        }

        @Override
        public String slot() {
            return SlotIdentity.describe(original);
        }

        @Override
        public ConnectOptions options() {
            return link instanceof ReceiverLink full ? full.options : ConnectOptions.of(ConnectionType.DIRECT);
        }

        @Override
        public Connection connection() {
            return link instanceof ReceiverLink full ? full.handle : (Connection) link;
        }

        @Override
        public int pending() {
            return pending;
        }
    }
}
