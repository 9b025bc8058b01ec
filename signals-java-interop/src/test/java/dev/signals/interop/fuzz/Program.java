package dev.signals.interop.fuzz;

import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One random program. The seed decides its loops and each thread's steps, and the scheduler decides how they interleave.
 * Each program uses only some kinds of step and of connection, so that those meet more often.
 */
public final class Program {
    static final int RACERS = 3;
    private static final int LOOPS = 3;
    private static final int STEPS = 40;

    final Ledger ledger = new Ledger();
    final List<FuzzLoop> loops = new ArrayList<>();
    final List<Node> nodes = new CopyOnWriteArrayList<>();
    final List<Listener> listeners = new CopyOnWriteArrayList<>();
    final Queue<CompletableFuture<?>> futures = new ConcurrentLinkedQueue<>();

    /** Each kind of step is here as often as its weight says. */
    final List<Actions.Kind> actions = new ArrayList<>();

    final List<Style> styles = new ArrayList<>();

    private final SplittableRandom random;
    private final AtomicInteger slotStepsLeft = new AtomicInteger(STEPS);
    private final AtomicInteger slotsActing = new AtomicInteger();

    private Program(long seed) {
        random = new SplittableRandom(seed);
        for (Actions.Kind kind : Actions.Kind.values()) {
            if (kind == Actions.Kind.EMIT || kind == Actions.Kind.CONNECT || random.nextInt(5) < 3) {
                actions.addAll(Collections.nCopies(kind.weight, kind));
            }
        }
        for (int left = random.nextInt(1, 6); left > 0; left--) {
            styles.add(Style.values()[random.nextInt(Style.values().length)]);
        }
        for (int i = 0; i < LOOPS; i++) {
            FuzzLoop.Kind[] kinds = FuzzLoop.Kind.values();
            loops.add(new FuzzLoop(ledger, kinds[random.nextInt(kinds.length)], i));
        }
    }

    /** Runs the program of a seed, and returns how many calls its slots got. It throws if the contract was broken. */
    public static long run(long seed) {
        Program program = new Program(seed);
        Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> program.ledger.reported(failure, thread));
        try {
            program.race();
            program.audit();
            program.closeAll();
            return program.ledger.calls.get();
        } catch (AssertionError fault) {
            program.slotStepsLeft.set(0);
            program.loops.forEach(loop -> startThread("closer", loop::close));
            throw new AssertionError(
                    "Seed " + seed + ", on " + program.loops + ": " + fault.getMessage() + "\nSteps:\n"
                            + String.join("\n", program.ledger.steps),
                    fault);
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(before);
        }
    }

    private void race() {
        for (int i = random.nextInt(1, 5); i > 0; i--) {
            nodes.add(new Node(ledger, loops.get(i % LOOPS).loop, nodes.isEmpty() ? null : nodes.get(0)));
        }
        new Actions(this, random.split(), 0, true).take(Actions.Kind.CONNECT);
        Phaser together = new Phaser(RACERS);
        List<Thread> racers = new ArrayList<>();
        for (int i = 0; i < RACERS; i++) {
            Actions own = new Actions(this, random.split(), i, true);
            racers.add(startThread("racer " + i, () -> {
                together.arriveAndAwaitAdvance();
                for (int step = 0; step < STEPS; step++) {
                    own.takeOne();
                }
            }));
        }
        ledger.await("the racing threads finished", () -> racers.stream().noneMatch(Thread::isAlive));
        slotStepsLeft.set(0);
        ledger.await("the slots finished their steps", () -> slotsActing.get() == 0);
    }

    /** Lets a slot take a step now and then, while the race lasts. */
    void actInSlot(SplittableRandom own, boolean mayWait) {
        slotsActing.incrementAndGet();
        try {
            if (own.nextInt(4) == 0 && slotStepsLeft.getAndDecrement() > 0) {
                new Actions(this, own, Event.UNORDERED, mayWait).takeOne();
            }
        } finally {
            slotsActing.decrementAndGet();
        }
    }

    boolean isInline(Loop loop) {
        return loops.stream().anyMatch(own -> own.loop == loop && own.kind == FuzzLoop.Kind.INLINE_LANE);
    }

    private void audit() {
        runWatched("the stopped loops resumed", () -> loops.forEach(FuzzLoop::resume));
        ledger.await("each future completed", () -> futures.stream().allMatch(CompletableFuture::isDone));
        ledger.settle();
        for (Node node : nodes) {
            ledger.expect(node + " was no longer blocked", () -> !node.signalsBlocked());
            ledger.expect(node + " was on its parent's loop, and closed with it", () -> {
                SignalObject parent = node.parent();
                return parent == null || (!parent.isClosed() && parent.loop() == node.loop());
            });
        }
        ledger.settle();
    }

    private void closeAll() {
        runWatched("the objects closed", () -> nodes.forEach(Node::close));
        for (Listener listener : listeners) {
            ledger.expect(listener + " ended", listener::hasEnded);
        }
        for (Node node : nodes) {
            ledger.expect(node + " announced its close once", () -> node.destroyedCount.get() == 1);
            ledger.expect(
                    node + " let go of its children", () -> node.children().isEmpty());
            for (Node.Feed feed : node.feeds) {
                ledger.expect(
                        feed + " had no connection left", () -> feed.signal().connectionCount() == 0);
            }
        }
        ledger.settle();
        runWatched("the loops closed", () -> loops.forEach(FuzzLoop::close));
        ledger.settle();
    }

    /** Runs what might hang on a thread of its own, so that a hang is reported with its seed. */
    private void runWatched(String what, Runnable action) {
        Thread thread = startThread("finisher", action);
        ledger.await(what, () -> !thread.isAlive());
    }

    private static Thread startThread(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.start();
        return thread;
    }
}
