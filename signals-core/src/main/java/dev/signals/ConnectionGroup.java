package dev.signals;

import dev.signals.engine.connections.Operation;
import dev.signals.engine.connections.WaitSequence;
import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Connections that end together. Once disconnected, the group disconnects whatever is added to it. Any thread may use it.
 *
 * <pre>{@code
 * try (ConnectionGroup whileOpen = new ConnectionGroup()) {
 *     whileOpen.add(saved.connect(dialog::refresh));
 *     whileOpen.add(failed.connect(dialog::warn));
 *     dialog.showAndWait();
 * }
 * }</pre>
 */
public final class ConnectionGroup implements Connection {
    private final List<Connection> members = new ArrayList<>();

    /** Whether it stands for one thing, such as a two-way binding, which is over when any member is. */
    private final boolean needsAll;

    private int sweepAt = 16;
    private volatile boolean connected = true;
    private volatile boolean blocked;

    /** Creates an empty group. */
    public ConnectionGroup() {
        this(false);
    }

    ConnectionGroup(boolean needsAll) {
        this.needsAll = needsAll;
    }

    /** Adds a connection, and returns it. Members that have ended by themselves are let go in time. */
    public Connection add(Connection connection) {
        Checks.notNull(connection, "connection");
        boolean sweep;
        synchronized (members) {
            members.add(connection);
            sweep = members.size() >= sweepAt;
        }
        if (!connected) {
            connection.disconnect();
        } else if (blocked) {
            connection.setBlocked(true);
        }
        if (sweep) {
            sweep();
        }
        return connection;
    }

    private void sweep() {
        Set<Connection> ended = new HashSet<>(members());
        ended.removeIf(Connection::isConnected);
        synchronized (members) {
            members.removeAll(ended);
            sweepAt = Math.max(16, members.size() * 2);
        }
    }

    List<Connection> members() {
        synchronized (members) {
            return new ArrayList<>(members);
        }
    }

    private void forEach(Consumer<Connection> action) {
        Throwable failure = null;
        for (Connection member : members()) {
            failure = Failures.attempt(failure, () -> action.accept(member));
        }
        Failures.rethrow(failure);
    }

    @Override
    public boolean disconnect() {
        boolean was;
        synchronized (members) {
            was = connected;
            connected = false;
        }
        forEach(Connection::disconnect);
        return was;
    }

    @Override
    public void disconnectAndWait() {
        disconnecting(this, Wait.runningCall()).block();
    }

    /** Disconnects a connection or a group, and returns the wait for its running calls other than {@code own}. */
    static Operation disconnecting(Connection connection, @Nullable WaitTarget own) {
        List<Connection> single = new ArrayList<>();
        flatten(connection, single);
        return WaitSequence.disconnecting(single, own);
    }

    private static void flatten(Connection connection, List<Connection> single) {
        if (connection instanceof ConnectionGroup group) {
            group.disconnect();
            group.members().forEach(member -> flatten(member, single));
        } else {
            single.add(connection);
        }
    }

    /** Whether the group itself has not been disconnected. */
    @Override
    public boolean isConnected() {
        return connected && (!needsAll || members().stream().allMatch(Connection::isConnected));
    }

    @Override
    public boolean setBlocked(boolean block) {
        boolean was = blocked;
        blocked = block;
        forEach(member -> member.setBlocked(block));
        return was;
    }

    @Override
    public boolean isBlocked() {
        return blocked;
    }

    /** The sum over its present members. */
    @Override
    public long droppedCount() {
        return members().stream().mapToLong(Connection::droppedCount).sum();
    }
}
