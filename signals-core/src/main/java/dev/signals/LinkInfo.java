package dev.signals;

import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.Link;
import dev.signals.engine.connections.LinkSnapshot;
import dev.signals.engine.connections.ObjectLinks;
import dev.signals.engine.connections.PendingCallCounter;
import dev.signals.engine.flowcontrol.Outlet;
import dev.signals.engine.identity.SlotIdentity;
import dev.signals.loop.waiting.Activity;
import dev.signals.spi.ConnectionInfo;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One link at one moment, in the public types. */
final class LinkInfo implements ConnectionInfo {
    private final Link link;
    private final Connectable<?> signal;
    private final int pending;
    private final @Nullable SignalObject receiver;
    private final @Nullable Object original;

    private LinkInfo(Link link, ConnectionList list, int pending) {
        this.link = link;
        this.signal = (Connectable<?>) list.signal();
        this.pending = pending;
        this.receiver = SignalObject.objectOf(link.receiver());
        this.original = link.original();
    }

    /** See {@link Engine#connections}. */
    static List<ConnectionInfo> of(List<SignalObject> objects, List<? extends Connectable<?>> signals) {
        Set<Link> links = new LinkedHashSet<>();
        for (SignalObject object : objects) {
            links.addAll(ObjectLinks.from(SignalObject.nodeOf(object, "object"), null));
        }
        for (Connectable<?> signal : signals) {
            LinkSnapshot snapshot = signal.snapshot;
            if (snapshot != null) {
                links.addAll(snapshot.linksTo(null));
            }
        }
        for (SignalObject object : objects) {
            links.addAll(ObjectLinks.to(SignalObject.nodeOf(object, "object")));
        }
        PendingCallCounter counter = new PendingCallCounter();
        List<ConnectionInfo> found = new ArrayList<>();
        for (Link link : links) {
            ConnectionList list = link.list();
            // The connection of an invokeAndWait has no public signal.
            if (list != null && list.signal() instanceof Connectable && link.isConnected()) {
                found.add(new LinkInfo(link, list, counter.pendingCalls(link)));
            }
        }
        return found;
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
        return original instanceof ConnectionList target ? (Connectable<?>) target.signal() : null;
    }

    @Override
    public String slot() {
        return SlotIdentity.describe(original);
    }

    @Override
    public ConnectOptions options() {
        return new ConnectOptions(link.options());
    }

    @Override
    public Connection connection() {
        return link.connection();
    }

    @Override
    public int pending() {
        return pending;
    }

    @Override
    public @Nullable String activity() {
        Activity activity = link instanceof Outlet outlet ? Activity.holdingUp(outlet.consumer()) : null;
        return activity == null ? null : activity.toString();
    }
}
