package dev.signals.proof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** The contract for one thread, said as plainly as possible. It uses nothing of the library. */
final class ModelWorld implements World {
    private static final class Obj {
        final List<Obj> children = new ArrayList<>();
        Obj parent;
        int loop;
        boolean blocked;
        boolean closed;

        Stream<Obj> tree() {
            return Stream.concat(Stream.of(this), children.stream().flatMap(Obj::tree));
        }
    }

    private static final class Conn {
        final Deque<Integer> held = new ArrayDeque<>();
        Wire wire;
        IntConsumer slot;
        Obj receiver;
        boolean connected;
        boolean cancelled;
        boolean blocked;
        int dropped;
    }

    private record Call(Obj receiver, Runnable action) {}

    private final List<Obj> objects = new ArrayList<>();
    private final List<Conn> connections = new ArrayList<>();
    private final List<Deque<Call>> queues =
            Stream.<Deque<Call>>generate(ArrayDeque::new).limit(LOOPS).toList();
    private final boolean[] current = new boolean[LOOPS];
    private final Consumer<Throwable> errorHandler;

    ModelWorld(Consumer<Throwable> errorHandler) {
        this.errorHandler = errorHandler;
    }

    @Override
    public void createRoot(int loop) {
        Obj root = new Obj();
        root.loop = loop;
        objects.add(root);
    }

    @Override
    public void createChild(int index) {
        Obj parent = objects.get(index);
        if (parent.closed) {
            throw new IllegalStateException();
        }
        Obj child = new Obj();
        child.loop = parent.loop;
        child.parent = parent;
        parent.children.add(child);
        objects.add(child);
    }

    @Override
    public void connect(Wire wire, IntConsumer slot) {
        Conn conn = new Conn();
        conn.wire = wire;
        conn.slot = slot;
        conn.receiver = wire.kind() == Kind.PLAIN ? null : objects.get(wire.receiver());
        conn.connected = !objects.get(wire.sender()).closed && (conn.receiver == null || !conn.receiver.closed);
        connections.add(conn);
    }

    @Override
    public boolean disconnect(int connection) {
        return cancel(connections.get(connection));
    }

    private static boolean cancel(Conn conn) {
        boolean was = conn.connected;
        conn.cancelled |= was;
        conn.connected = false;
        return was;
    }

    @Override
    public boolean disconnectFrom(int sender, int receiver) {
        boolean any = false;
        for (Conn conn : connections) {
            any |= conn.wire.sender() == sender && conn.receiver == objects.get(receiver) && cancel(conn);
        }
        return any;
    }

    @Override
    public boolean blockConnection(int connection, boolean block) {
        Conn conn = connections.get(connection);
        boolean was = conn.connected && conn.blocked;
        conn.blocked = block;
        return was;
    }

    @Override
    public boolean blockSignals(int object, boolean block) {
        boolean was = objects.get(object).blocked;
        objects.get(object).blocked = block;
        return was;
    }

    private List<Conn> connectedTo(int sender, boolean destroyed) {
        return connections.stream()
                .filter(conn ->
                        conn.connected && conn.wire.sender() == sender && conn.wire.fromDestroyed() == destroyed)
                .toList();
    }

    @Override
    public void emit(int sender, int value) {
        if (!objects.get(sender).blocked) {
            deliverAll(connectedTo(sender, false), value);
        }
    }

    private void deliverAll(List<Conn> snapshot, int value) {
        runAll(snapshot.stream()
                .<Runnable>map(conn -> () -> deliver(conn, value))
                .toList());
    }

    /** Rule 11: every step runs, and then the first failure is thrown. */
    private static void runAll(List<Runnable> steps) {
        List<RuntimeException> failures = new ArrayList<>();
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (RuntimeException failure) {
                failures.add(failure);
            }
        }
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    private void deliver(Conn conn, int value) {
        if (!conn.connected || conn.blocked) {
            return;
        }
        Kind kind = conn.wire.kind();
        conn.connected = kind == Kind.PLAIN || !conn.wire.singleShot();
        if (kind == Kind.PLAIN || kind == Kind.DIRECT || (kind == Kind.AUTO && current[conn.receiver.loop])) {
            conn.slot.accept(value);
        } else if (kind == Kind.CONFLATED && conn.held.size() == 1) {
            conn.dropped++;
            conn.held.remove();
            conn.held.add(value);
        } else if (kind == Kind.TWO_THEN_DROP_NEWEST && conn.held.size() == 2) {
            conn.dropped++;
        } else {
            conn.held.add(value);
            post(conn.receiver, () -> {
                int oldest = conn.held.remove();
                if (!conn.cancelled && !conn.receiver.closed) {
                    conn.slot.accept(oldest);
                }
            });
        }
    }

    private void post(Obj receiver, Runnable action) {
        queues.get(receiver.loop).add(new Call(receiver, action));
    }

    @Override
    public void move(int object, int loop) {
        Obj root = objects.get(object);
        if (root.closed || root.loop == loop) {
            return;
        }
        if (root.parent != null || !current[root.loop]) {
            throw new IllegalStateException();
        }
        Deque<Call> old = queues.get(root.loop);
        root.tree().forEach(member -> member.loop = loop);
        old.stream().filter(call -> call.receiver.loop == loop).forEach(queues.get(loop)::add);
        old.removeIf(call -> call.receiver.loop == loop);
    }

    @Override
    public void close(int index) {
        Obj object = objects.get(index);
        if (object.closed) {
            return;
        }
        object.closed = true;
        runAll(List.of(
                () -> deliverAll(connectedTo(index, true), -1),
                () -> cut(index),
                () -> runAll(object.children.stream()
                        .<Runnable>map(child -> () -> closeChild(child))
                        .toList()),
                () -> leaveParent(object)));
    }

    /** Rule 7: the receiver's end cancels queued calls, and the sender's does not. */
    private void cut(int object) {
        for (Conn conn : connections) {
            if (conn.receiver == objects.get(object)) {
                cancel(conn);
            }
            conn.connected &= conn.wire.sender() != object;
        }
    }

    private void closeChild(Obj child) {
        close(objects.indexOf(child));
        leaveParent(child);
    }

    private static void leaveParent(Obj child) {
        if (child.parent != null) {
            child.parent.children.remove(child);
            child.parent = null;
        }
    }

    @Override
    public void closeLater(int object) {
        post(objects.get(object), () -> close(object));
    }

    @Override
    public void run(int loop) {
        if (current[loop]) {
            return;
        }
        current[loop] = true;
        while (!queues.get(loop).isEmpty()) {
            try {
                queues.get(loop).remove().action.run();
            } catch (RuntimeException failure) {
                errorHandler.accept(failure);
            }
        }
        current[loop] = false;
    }

    @Override
    public String describeObject(int index) {
        Obj object = objects.get(index);
        return List.of(object.closed, object.loop, connectedTo(index, false).size())
                .toString();
    }

    @Override
    public String describeConnection(int index) {
        Conn conn = connections.get(index);
        return List.of(conn.connected, conn.connected && conn.blocked, conn.dropped)
                .toString();
    }
}
