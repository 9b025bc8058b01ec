package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.Slot;
import dev.signals.loop.Loop;
import dev.signals.spi.Engine;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** The shipped classes, on lanes that run when the program says. */
final class LibraryWorld implements World {
    private final List<Pump> pumps = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();
    private final List<SignalObject> objects = new ArrayList<>();
    private final List<MutableSignal<Integer>> signals = new ArrayList<>();
    private final List<Connection> connections = new ArrayList<>();
    private final List<SignalTimer> timers = new ArrayList<>();
    private final ManualLoop time = new ManualLoop();

    /** The calling thread's uncaught exceptions go to {@code errorHandler} too, until the caller undoes that. */
    LibraryWorld(Consumer<Throwable> errorHandler) {
        Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> errorHandler.accept(error));
        for (int i = 0; i < LOOPS; i++) {
            Pump pump = new Pump(time.clock());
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
            case BLOCKING -> ConnectOptions.of(ConnectionType.BLOCKING_QUEUED);
            case CONFLATED -> auto.conflated();
            case TWO_THEN_DROP_NEWEST -> auto.bounded(2, Overflow.DROP_NEWEST);
        };
        connections.add(
                wire.kind() == Kind.PLAIN
                        ? signal.connect(slot)
                        : signal.connect(
                                objects.get(wire.receiver()),
                                (wire.singleShot() ? options.singleShot() : options).priority(wire.priority()),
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
    public BooleanSupplier emitAsync(int sender, int value, Consumer<Throwable> onEnd) {
        CompletableFuture<Void> future =
                Engine.instance().emit(signals.get(sender), value).toFuture();
        future.whenComplete((nothing, failure) -> {
            if (!(failure instanceof CancellationException)) {
                onEnd.accept(failure);
            }
        });
        return () -> !future.isDone() && future.cancel(false);
    }

    @Override
    public void createTimer(int parent, Runnable onTick) {
        SignalTimer timer = new SignalTimer(objects.get(parent));
        timer.timeout().connect(onTick::run);
        timers.add(timer);
    }

    @Override
    public void startTimer(int timer, int millis, boolean repeats) {
        if (repeats) {
            timers.get(timer).start(Duration.ofMillis(millis));
        } else {
            timers.get(timer).startOnce(Duration.ofMillis(millis));
        }
    }

    @Override
    public void stopTimer(int timer) {
        timers.get(timer).stop();
    }

    @Override
    public boolean isTimerActive(int timer) {
        return timers.get(timer).isActive();
    }

    @Override
    public void advance(int millis) {
        time.advance(Duration.ofMillis(millis));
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
