package dev.signals.engine.connections;

import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.loop.internal.ThreadState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the links at either end of an object. */
public final class ObjectLinks {
    private ObjectLinks() {}

    /** The connected links from the signals of {@code sender} to a receiver, or to any for null. */
    public static List<Link> from(ObjectNode sender, @Nullable ObjectNode receiver) {
        List<Link> links = new ArrayList<>();
        for (ConnectionList list : sender.dependents().owned().items(ConnectionList.class)) {
            LinkSnapshot snapshot = list.settledSnapshot();
            if (snapshot != null) {
                links.addAll(snapshot.linksTo(receiver));
            }
        }
        return links;
    }

    /** The links to {@code receiver}, some of which may have ended. */
    public static List<Link> to(ObjectNode receiver) {
        return receiver.dependents().incoming.items(Link.class);
    }

    /** The owner of the signal whose call to {@code receiver} this thread is in; see {@code SignalObject.sender}. */
    public static @Nullable ObjectNode senderTo(ObjectNode receiver) {
        ThreadState thread = ThreadState.peek();
        ObjectAffinity affinity = receiver.affinity();
        if (thread == null || (affinity != null && !affinity.core.isCurrent())) {
            return null;
        }
        for (int i = thread.depth() - 1; i >= 0; i--) {
            if (thread.markAt(i) instanceof LinkHandle handle
                    && handle.get() instanceof ReceiverLink link
                    && link.isFor(receiver)) {
                return link.isConnected() ? link.list.owner : null;
            }
        }
        return null;
    }
}
