package dev.signals.proof;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The contract for one thread, said as plainly as possible. It uses nothing of the library. */
final class ModelWorld implements World {
    /** The contract allows more than one continuation from here. An error, so that nothing takes it for a slot's failure. */
    static final class Unspecified extends Error {}

    private static final class Obj {
        final List<Obj> children = new ArrayList<>();
        Obj parent;
        int loop;
        boolean blocked;
        boolean closed;

        // Only a timer has these.
        Runnable onTick;
        Schedule schedule;

        Stream<Obj> tree() {
            return Stream.concat(Stream.of(this), children.stream().flatMap(Obj::tree));
        }
    }

    private static final class Conn {
        final Deque<Integer> held = new ArrayDeque<>();
        final List<AsyncEmit> waiting = new ArrayList<>();
        Wire wire;
        IntConsumer slot;
        Obj receiver;
        boolean connected;
        boolean cancelled;
        boolean blocked;
        int dropped;
    }

    /** One start of a timer. */
    private static final class Schedule {
        int interval;
        boolean repeats;
        int due;
        int order;
        boolean tickQueued;
        boolean ticking;
        boolean dueAgain;
    }

    /** A call with no receiver belongs to its loop, and never moves. */
    private record Call(Obj receiver, Runnable action) {}

    private final List<Obj> objects = new ArrayList<>();
    private final List<Conn> connections = new ArrayList<>();
    private final List<Deque<Call>> queues =
            Stream.<Deque<Call>>generate(ArrayDeque::new).limit(LOOPS).toList();
    private final List<Obj> timers = new ArrayList<>();

    /** The loops that are running, innermost first. */
    private final Deque<Integer> current = new ArrayDeque<>();

    private final Consumer<Throwable> errorHandler;
    private int now;
    private int alarmsSet;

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
        objects.add(childOf(objects.get(index)));
    }

    private static Obj childOf(Obj parent) {
        if (parent.closed) {
            throw new IllegalStateException();
        }
        Obj child = new Obj();
        child.loop = parent.loop;
        child.parent = parent;
        parent.children.add(child);
        return child;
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
        if (was) {
            cancelCalls(conn);
        }
        return was;
    }

    /** Rule 12: an emit whose blocking call has not started goes on without it. */
    private static void cancelCalls(Conn conn) {
        if (conn.cancelled && !conn.waiting.isEmpty()) {
            // An emit that a disconnect has released closes the receiver. Either of the two may release the other
            // emits.
            throw new Unspecified();
        }
        conn.cancelled = true;
        conn.connected = false;
        for (AsyncEmit emit : List.copyOf(conn.waiting)) {
            if (conn.waiting.remove(emit)) {
                emit.resume();
            }
        }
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
                .sorted(Comparator.comparing(conn -> -conn.wire.priority()))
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
                .<Runnable>map(conn -> () -> deliver(conn, value, true))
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

    private void deliver(Conn conn, int value, boolean onEmittersThread) {
        if (!conn.connected || conn.blocked) {
            return;
        }
        Kind kind = conn.wire.kind();
        conn.connected = kind == Kind.PLAIN || !conn.wire.singleShot();
        if (kind == Kind.PLAIN
                || kind == Kind.DIRECT
                || (kind == Kind.AUTO && onEmittersThread && current.contains(conn.receiver.loop))) {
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
    public BooleanSupplier emitAsync(int sender, int value, Consumer<Throwable> onEnd) {
        AsyncEmit emit =
                new AsyncEmit(objects.get(sender).blocked ? List.of() : connectedTo(sender, false), value, onEnd);
        emit.proceed(true);
        return emit::cancel;
    }

    /** An emit that pauses at each blocking call. */
    private final class AsyncEmit {
        private final Integer origin = current.peek();
        private final Deque<Conn> remaining;
        private final int value;
        private final Consumer<Throwable> onEnd;
        private RuntimeException failure;
        private boolean over;

        AsyncEmit(List<Conn> snapshot, int value, Consumer<Throwable> onEnd) {
            this.remaining = new ArrayDeque<>(snapshot);
            this.value = value;
            this.onEnd = onEnd;
        }

        void proceed(boolean onEmittersThread) {
            while (!remaining.isEmpty()) {
                Conn conn = remaining.remove();
                if (conn.wire.kind() != Kind.BLOCKING) {
                    attempt(() -> deliver(conn, value, onEmittersThread));
                } else if (conn.connected && !conn.blocked) {
                    conn.connected = !conn.wire.singleShot();
                    if (!conn.receiver.closed) {
                        conn.waiting.add(this);
                        post(conn.receiver, () -> runBlockingCall(conn));
                        return;
                    }
                }
            }
            if (over) {
                reportFailure();
            } else {
                over = true;
                onEnd.accept(failure);
            }
        }

        private void runBlockingCall(Conn conn) {
            if (conn.waiting.remove(this)) {
                if (!conn.cancelled && !conn.receiver.closed) {
                    attempt(() -> conn.slot.accept(value));
                }
                resume();
            }
        }

        /** It goes back to the emitter's loop only if a slot is to run there directly. */
        void resume() {
            if (origin != null && remaining.stream().anyMatch(this::isDirectOnOrigin)) {
                queues.get(origin).add(new Call(null, () -> proceed(true)));
            } else {
                proceed(false);
            }
        }

        private boolean isDirectOnOrigin(Conn conn) {
            return conn.connected
                    && switch (conn.wire.kind()) {
                        case PLAIN -> !conn.blocked;
                        case DIRECT -> true;
                        case AUTO -> conn.receiver.loop == origin;
                        default -> false;
                    };
        }

        private void attempt(Runnable step) {
            try {
                step.run();
            } catch (RuntimeException thrown) {
                failure = failure != null ? failure : thrown;
            }
        }

        /** Withdraws a call that has not started, and skips the rest. Its failures now go to the error handler. */
        boolean cancel() {
            if (over) {
                return false;
            }
            over = true;
            remaining.clear();
            connections.forEach(conn -> conn.waiting.remove(this));
            reportFailure();
            return true;
        }

        private void reportFailure() {
            if (failure != null) {
                errorHandler.accept(failure);
                failure = null;
            }
        }
    }

    @Override
    public void createTimer(int parent, Runnable onTick) {
        Obj timer = childOf(objects.get(parent));
        timer.onTick = onTick;
        timers.add(timer);
    }

    @Override
    public void startTimer(int index, int millis, boolean repeats) {
        Obj timer = timers.get(index);
        if (!timer.closed) {
            timer.schedule = new Schedule();
            timer.schedule.interval = millis;
            timer.schedule.repeats = repeats;
            timer.schedule.due = now + millis;
            timer.schedule.order = alarmsSet++;
            if (millis == 0) {
                ring(timer);
            }
        }
    }

    @Override
    public void stopTimer(int timer) {
        timers.get(timer).schedule = null;
    }

    @Override
    public boolean isTimerActive(int timer) {
        return timers.get(timer).schedule != null;
    }

    @Override
    public void advance(int millis) {
        for (int i = 0; i < millis; i++) {
            now++;
            timers.stream()
                    .filter(timer -> timer.schedule != null && timer.schedule.due == now)
                    .sorted(Comparator.comparing(timer -> timer.schedule.order))
                    .toList()
                    .forEach(this::ring);
        }
    }

    private void ring(Obj timer) {
        if (timer.schedule.repeats) {
            timer.schedule.due += timer.schedule.interval;
        }
        queueTick(timer, timer.schedule);
    }

    /** Ticks that fall due while one is queued join it. Those that fall due while one runs become one more. */
    private void queueTick(Obj timer, Schedule schedule) {
        if (schedule.ticking) {
            schedule.dueAgain = true;
        } else if (!schedule.tickQueued) {
            schedule.tickQueued = true;
            post(timer, () -> tick(timer, schedule));
        }
    }

    private void tick(Obj timer, Schedule schedule) {
        if (timer.schedule != schedule) {
            return; // A stop or a restart has cancelled it.
        }
        timer.schedule = schedule.repeats ? schedule : null;
        schedule.tickQueued = false;
        schedule.ticking = true;
        try {
            timer.onTick.run();
        } finally {
            schedule.ticking = false;
            if (schedule.dueAgain) {
                schedule.dueAgain = false;
                queueTick(timer, schedule);
            }
        }
    }

    @Override
    public void move(int object, int loop) {
        Obj root = objects.get(object);
        if (root.closed || root.loop == loop) {
            return;
        }
        if (root.parent != null || !current.contains(root.loop)) {
            throw new IllegalStateException();
        }
        Deque<Call> old = queues.get(root.loop);
        root.tree().forEach(member -> member.loop = loop);
        Predicate<Call> moves = call -> call.receiver != null && call.receiver.loop == loop;
        old.stream().filter(moves).forEach(queues.get(loop)::add);
        old.removeIf(moves);
    }

    @Override
    public void close(int index) {
        close(objects.get(index));
    }

    private void close(Obj object) {
        if (object.closed) {
            return;
        }
        int index = objects.indexOf(object);
        object.closed = true;
        object.schedule = null;
        runAll(List.of(
                () -> deliverAll(connectedTo(index, true), -1),
                () -> cut(object, index),
                () -> runAll(object.children.stream()
                        .<Runnable>map(child -> () -> closeChild(child))
                        .toList()),
                () -> leaveParent(object)));
    }

    /** Rule 7: the receiver's end cancels queued calls, and the sender's does not. */
    private void cut(Obj object, int index) {
        connections.stream().filter(conn -> conn.receiver == object).toList().forEach(ModelWorld::cancelCalls);
        connections.forEach(conn -> conn.connected &= conn.wire.sender() != index);
    }

    private void closeChild(Obj child) {
        close(child);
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
        if (current.contains(loop)) {
            return;
        }
        current.push(loop);
        while (!queues.get(loop).isEmpty()) {
            try {
                queues.get(loop).remove().action.run();
            } catch (RuntimeException failure) {
                errorHandler.accept(failure);
            }
        }
        current.pop();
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
