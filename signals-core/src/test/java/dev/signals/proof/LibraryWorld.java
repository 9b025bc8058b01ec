package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.Loop;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** The shipped classes, on lanes that run when the program says. */
final class LibraryWorld implements World {
    private final List<Pump> pumps = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();
    private final List<SignalObject> objects = new ArrayList<>();
    private final List<MutableSignal<Integer>> signals = new ArrayList<>();
    private final List<Connection> connections = new ArrayList<>();

    LibraryWorld(Consumer<Throwable> errorHandler) {
        for (int i = 0; i < LOOPS; i++) {
            Pump pump = new Pump();
            pump.loop.setErrorHandler((error, source) -> errorHandler.accept(error));
            pumps.add(pump);
            loops.add(pump.loop);
        }
    }

    @Override
    public void createRoot(int loop) {
        add(new SignalObject(loops.get(loop)));
    }

    @Override
    public void createChild(int parent) {
        add(new SignalObject(objects.get(parent)));
    }

    private void add(SignalObject object) {
        objects.add(object);
        signals.add(new MutableSignal<>(object));
    }

    @Override
    public void connect(Wire wire, IntConsumer body) {
        Signal<?> signal = wire.fromDestroyed() ? objects.get(wire.sender()).destroyed() : signals.get(wire.sender());
        Slot<Object> slot = value -> body.accept(value instanceof Integer number ? number : -1);
        ConnectOptions auto = ConnectOptions.of(ConnectionType.AUTO);
        ConnectOptions options = switch (wire.kind()) {
            case PLAIN, DIRECT -> ConnectOptions.of(ConnectionType.DIRECT);
            case AUTO -> auto;
            case QUEUED -> ConnectOptions.of(ConnectionType.QUEUED);
            case CONFLATED -> auto.conflated();
            case TWO_THEN_DROP_NEWEST -> auto.bounded(2, Overflow.DROP_NEWEST);
        };
        connections.add(
                wire.kind() == Kind.PLAIN
                        ? signal.connect(slot)
                        : signal.connect(
                                objects.get(wire.receiver()),
                                wire.singleShot() ? options.singleShot() : options,
                                slot));
    }

    @Override
    public boolean disconnect(int connection) {
        return connections.get(connection).disconnect();
    }

    @Override
    public boolean disconnectFrom(int sender, int receiver) {
        return objects.get(sender).disconnectFrom(objects.get(receiver));
    }

    @Override
    public boolean blockConnection(int connection, boolean block) {
        return connections.get(connection).setBlocked(block);
    }

    @Override
    public boolean blockSignals(int object, boolean block) {
        return objects.get(object).blockSignals(block);
    }

    @Override
    public void emit(int sender, int value) {
        signals.get(sender).emit(value);
    }

    @Override
    public void move(int object, int loop) {
        objects.get(object).moveTo(loops.get(loop));
    }

    @Override
    public void close(int object) {
        objects.get(object).close();
    }

    @Override
    public void closeLater(int object) {
        objects.get(object).closeLater();
    }

    @Override
    public void run(int loop) {
        pumps.get(loop).drain();
    }

    @Override
    public String describeObject(int index) {
        SignalObject object = objects.get(index);
        return List.of(
                        object.isClosed(),
                        loops.indexOf(object.loop()),
                        signals.get(index).connectionCount())
                .toString();
    }

    @Override
    public String describeConnection(int index) {
        Connection connection = connections.get(index);
        return List.of(connection.isConnected(), connection.isBlocked(), connection.droppedCount())
                .toString();
    }
}
