package dev.signals.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Draws each step from a seed as it goes, inside slots too. Two worlds that behave alike leave the same trace. */
final class RandomProgram {
    private static final int STEPS = 200;
    private static final int DEEPEST = 4;

    private final List<String> trace = new ArrayList<>();
    private final SplittableRandom random;
    private final World world;
    private int steps;
    private int depth;
    private int objects;
    private int connections;

    private RandomProgram(long seed, Function<Consumer<Throwable>, World> worlds) {
        random = new SplittableRandom(seed);
        world = worlds.apply(error -> log("handler got " + describe(error)));
    }

    static List<String> trace(long seed, Function<Consumer<Throwable>, World> worlds) {
        return new RandomProgram(seed, worlds).run();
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
        return trace;
    }

    private void step() {
        int value = ++steps;
        int object = recent(objects, 4);
        int other = recent(objects, 4);
        int connection = recent(connections, 12);
        int loop = random.nextInt(World.LOOPS);
        boolean block = random.nextInt(3) == 0;
        int dice = random.nextInt(100);
        if (dice < 26 || connections == 0) {
            connect(object, other);
        } else if (dice < 55) {
            act("emit " + value + " from " + object, () -> world.emit(object, value));
        } else if (dice < 68) {
            act("run " + loop, () -> world.run(loop));
        } else if (dice < 80) {
            act("move " + object + " to " + loop, () -> world.move(object, loop));
        } else if (dice < 84) {
            ask("disconnect " + connection, () -> world.disconnect(connection));
        } else if (dice < 86) {
            ask("disconnect " + object + " from " + other, () -> world.disconnectFrom(object, other));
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
        } else {
            act("create " + objects + " under " + object, () -> {
                world.createChild(object);
                objects++;
            });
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
        World.Wire wire = new World.Wire(sender, random.nextInt(6) == 0, receiver, kind, random.nextInt(5) == 0);
        int id = connections++;
        act("connect " + id + " " + wire, () -> world.connect(wire, value -> slot(id, receiver, value)));
    }

    private void slot(int connection, int receiver, int value) {
        log("slot " + connection + " got " + value + " with receiver " + world.describeObject(receiver));
        depth++;
        for (int left = random.nextInt(3); left > 0 && depth <= DEEPEST && steps < STEPS; left--) {
            step();
        }
        depth--;
        if (random.nextInt(12) == 0) {
            throw new SlotFailure("failure of slot " + connection);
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
