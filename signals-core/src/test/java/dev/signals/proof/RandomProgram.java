package dev.signals.proof;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Draws each step from a seed as it goes, inside slots too. Two worlds that behave alike leave the same trace. */
final class RandomProgram {
    /** The last line of a trace that the model could not finish. */
    static final String UNSPECIFIED = "unspecified from here";

    private static final int STEPS = 240;
    private static final int DEEPEST = 4;

    private final List<String> trace = new ArrayList<>();
    private final SplittableRandom random;
    private final World world;
    private final List<BooleanSupplier> asyncEmits = new ArrayList<>();

    /** The senders that have had a blocking connection, whose plain emit would block the one thread for good. */
    private final Set<Integer> blockingSenders = new HashSet<>();

    private int steps;
    private int depth;
    private int objects;
    private int connections;
    private int timers;

    private RandomProgram(long seed, Function<Consumer<Throwable>, World> worlds) {
        random = new SplittableRandom(seed);
        world = worlds.apply(error -> log("handler got " + describe(error)));
    }

    static List<String> trace(long seed, Function<Consumer<Throwable>, World> worlds) {
        RandomProgram program = new RandomProgram(seed, worlds);
        try {
            return program.run();
        } catch (ModelWorld.Unspecified unspecified) {
            program.trace.add(UNSPECIFIED);
            return program.trace;
        } finally {
            Thread.currentThread().setUncaughtExceptionHandler(null);
        }
    }

    private List<String> run() {
        createRoot();
        createRoot();
        while (steps < STEPS) {
            step();
        }
        for (int i = 0; i < 2 * World.LOOPS; i++) {
            world.run(i % World.LOOPS);
        }
        for (int i = 0; i < objects; i++) {
            log("object " + i + " ends as " + world.describeObject(i));
        }
        for (int i = 0; i < connections; i++) {
            log("connection " + i + " ends as " + world.describeConnection(i));
        }
        for (int i = 0; i < timers; i++) {
            log("timer " + i + " ends as " + world.isTimerActive(i));
        }
        return trace;
    }

    private void step() {
        int value = ++steps;
        int object = recent(objects, 4);
        int other = recent(objects, 4);
        int connection = recent(connections, 12);
        int loop = random.nextInt(World.LOOPS);
        boolean block = random.nextInt(3) == 0;
        int dice = random.nextInt(118);
        if (dice < 26 || connections == 0) {
            connect(object, other);
        } else if (dice < 55) {
            emit(object, value);
        } else if (dice < 68) {
            act("run " + loop, () -> world.run(loop));
        } else if (dice < 80) {
            act("move " + object + " to " + loop, () -> world.move(object, loop));
        } else if (dice < 84) {
            ask("disconnect " + connection, () -> world.disconnect(connection));
        } else if (dice < 86) {
            if (!blockingSenders.contains(object)) { // Paused emits would go on in an order that is not promised.
                ask("disconnect " + object + " from " + other, () -> world.disconnectFrom(object, other));
            }
        } else if (dice < 89) {
            ask("block connection " + connection + " " + block, () -> world.blockConnection(connection, block));
        } else if (dice < 92) {
            ask("block object " + object + " " + block, () -> world.blockSignals(object, block));
        } else if (dice < 94) {
            act("close " + object, () -> world.close(object));
        } else if (dice < 95) {
            act("close later " + object, () -> world.closeLater(object));
        } else if (dice < 98) {
            createRoot();
        } else if (dice < 100) {
            act("create " + objects + " under " + object, () -> {
                world.createChild(object);
                objects++;
            });
        } else if (dice < 103 && !asyncEmits.isEmpty()) {
            int emit = recent(asyncEmits.size(), 3);
            ask("cancel async emit " + emit, asyncEmits.get(emit));
        } else {
            stepTimers(object);
        }
    }

    private void emit(int sender, int value) {
        if (blockingSenders.contains(sender)) {
            log("emit " + value + " from " + sender + " asynchronously");
            asyncEmits.add(world.emitAsync(
                    sender,
                    value,
                    failure -> log("emit " + value + " ended" + (failure == null ? "" : " in " + describe(failure)))));
        } else {
            act("emit " + value + " from " + sender, () -> world.emit(sender, value));
        }
    }

    private void stepTimers(int object) {
        int timer = recent(timers, 3);
        int millis = random.nextInt(4);
        int dice = random.nextInt(12);
        if (dice == 0 || timers == 0) {
            int id = timers;
            act("create timer " + id + " under " + object, () -> {
                world.createTimer(object, () -> tick(id, object));
                timers++;
            });
        } else if (dice < 5) {
            boolean repeats = random.nextBoolean() && millis > 0;
            act("start timer " + timer + " " + millis + " " + repeats, () -> world.startTimer(timer, millis, repeats));
        } else if (dice < 6) {
            act("stop timer " + timer, () -> world.stopTimer(timer));
        } else {
            act("advance " + millis, () -> world.advance(millis));
        }
    }

    private int recent(int count, int window) {
        return count == 0 ? 0 : count - 1 - random.nextInt(Math.min(count, window));
    }

    private void createRoot() {
        int loop = random.nextInt(World.LOOPS);
        act("create " + objects++ + " on " + loop, () -> world.createRoot(loop));
    }

    private void connect(int sender, int receiver) {
        World.Kind kind = World.Kind.values()[random.nextInt(World.Kind.values().length)];
        boolean fromDestroyed = random.nextInt(6) == 0 && kind != World.Kind.BLOCKING;
        int priority = random.nextInt(3) == 0 && kind != World.Kind.PLAIN ? random.nextInt(-2, 3) : 0;
        World.Wire wire = new World.Wire(sender, fromDestroyed, receiver, kind, random.nextInt(5) == 0, priority);
        if (kind == World.Kind.BLOCKING) {
            blockingSenders.add(sender);
        }
        int id = connections++;
        act(
                "connect " + id + " " + wire,
                () -> world.connect(wire, value -> slot(kind + " slot " + id, receiver, value)));
    }

    private void tick(int timer, int parent) {
        slot("tick of timer " + timer, parent, world.isTimerActive(timer) ? 1 : 0);
    }

    private void slot(String name, int receiver, int value) {
        log(name + " got " + value + " with receiver " + world.describeObject(receiver));
        depth++;
        for (int left = random.nextInt(3); left > 0 && depth <= DEEPEST && steps < STEPS; left--) {
            step();
        }
        depth--;
        if (random.nextInt(12) == 0) {
            throw new SlotFailure("failure of " + name);
        }
    }

    private void act(String what, Runnable action) {
        log(what);
        try {
            action.run();
        } catch (SlotFailure | IllegalStateException failure) {
            log("threw " + describe(failure));
        }
    }

    private void ask(String what, BooleanSupplier question) {
        log(what + " gave " + question.getAsBoolean());
    }

    private static String describe(Throwable failure) {
        return failure instanceof SlotFailure
                ? failure.getMessage()
                : failure.getClass().getName();
    }

    private void log(String line) {
        trace.add("  ".repeat(depth) + line);
    }

    private static final class SlotFailure extends RuntimeException {
        SlotFailure(String message) {
            super(message, null, true, false);
        }
    }
}
