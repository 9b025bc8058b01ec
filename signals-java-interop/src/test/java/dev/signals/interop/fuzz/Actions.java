package dev.signals.interop.fuzz;

import dev.signals.SignalBlocker;
import dev.signals.SignalTimer;
import dev.signals.interop.Signals;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** The steps that one racing thread or one call of a slot takes. */
final class Actions {
    enum Kind {
        EMIT(30),
        CONNECT(10),
        EMIT_ASYNC(8),
        EMIT_AND_CANCEL(3),
        SUBSCRIBE(3),
        DISCONNECT(5),
        DISCONNECT_AND_WAIT(4),
        RECONNECT(4),
        BLOCK_CONNECTION(1),
        BLOCK_SENDER(1),
        CREATE(2),
        SET_PARENT(4),
        MOVE(10),
        CLOSE(1),
        CLOSE_LATER(1),
        INVOKE(3),
        TIMER(2),
        STOP_LOOP(2);

        final int weight;

        Kind(int weight) {
            this.weight = weight;
        }
    }

    private final Program program;
    private final Ledger ledger;
    private final SplittableRandom random;
    private final int emitter;
    private final boolean mayWait;

    /**
     * Creates the steps of a racing thread, or with {@link Event#UNORDERED} of a slot.
     *
     * @param mayWait false where a blocked thread could hold up work in a way that the library cannot see
     */
    Actions(Program program, SplittableRandom random, int emitter, boolean mayWait) {
        this.program = program;
        this.ledger = program.ledger;
        this.random = random;
        this.emitter = emitter;
        this.mayWait = mayWait;
    }

    void takeOne() {
        take(pick(program.actions));
    }

    void take(Kind kind) {
        Node node = recent(program.nodes, 4);
        ledger.steps.add(ledger.now() + ": " + Thread.currentThread().getName() + " " + kind + " " + node);
        try {
            take(kind, node);
        } catch (RuntimeException | Error failure) {
            accept(failure, kind.toString());
        }
    }

    private boolean accept(Throwable failure, String where) {
        return ledger.accept(failure, where, emitter == Event.UNORDERED);
    }

    private void take(Kind kind, Node node) {
        switch (kind) {
            case EMIT -> emit(node);
            case EMIT_ASYNC -> emitAsync(node, false);
            case EMIT_AND_CANCEL -> emitAsync(node, true);
            case CONNECT -> connect(node);
            case SUBSCRIBE -> subscribe(node);
            case DISCONNECT -> recent(program.listeners, 8).disconnect();
            case DISCONNECT_AND_WAIT -> ifMayWait(recent(program.listeners, 8)::disconnectAndWait);
            case RECONNECT -> {
                Listener brief = connect(node);
                emit(node);
                brief.disconnect();
            }
            case BLOCK_CONNECTION -> recent(program.listeners, 8).blockDuring(() -> emit(node));
            case BLOCK_SENDER ->
                node.blocked.during(() -> {
                    try (SignalBlocker blocker = new SignalBlocker(node)) {
                        emit(node);
                    }
                });
            case CREATE -> program.nodes.add(new Node(ledger, pick(program.loops).loop, node));
            case SET_PARENT -> setParent(node);
            case MOVE -> move(node);
            case CLOSE -> node.close();
            case CLOSE_LATER -> {
                node.closeLater();
                ledger.expect("closeLater closed " + node, node::isClosed);
            }
            case INVOKE -> invoke(node);
            case TIMER -> startTimer(node);
            case STOP_LOOP -> ifMayWait(() -> pick(program.loops).stop(random));
        }
    }

    private void ifMayWait(Runnable action) {
        if (mayWait) {
            action.run();
        }
    }

    private void emit(Node sender) {
        if (!mayWait) {
            emitAsync(sender, false);
            return;
        }
        Event event = new Event(ledger, sender, emitter);
        ledger.events.add(event);
        try {
            sender.signal.emit(event);
        } catch (RuntimeException failure) {
            event.failed = accept(failure, "an emit");
        }
        event.ended = ledger.now();
    }

    private void emitAsync(Node sender, boolean cancel) {
        Event event = new Event(ledger, sender, Event.UNORDERED);
        event.withdrawn = cancel;
        ledger.events.add(event);
        CompletableFuture<Void> future = Signals.emitAsync(sender.signal, event);
        program.futures.add(future.handle((nothing, failure) -> {
            if (failure != null && !(cancel && failure instanceof CancellationException)) {
                event.failed = ledger.accept(failure, "emitAsync", true);
            }
            event.ended = ledger.now();
            return null;
        }));
        if (cancel) {
            Thread.yield();
            future.cancel(false);
        }
    }

    private Listener connect(Node sender) {
        Node receiver = recent(program.nodes, 4);
        Style style = pick(program.styles);
        long seed = random.nextLong();
        Listener listener = new Listener(ledger, feedOf(sender), style, random, event -> {
            SplittableRandom own = new SplittableRandom(seed + event.began);
            // Only a call at the bottom of its thread's stack waits, so that it holds up nothing but its own loop.
            program.actInSlot(own, style.alwaysQueues() && !program.isInline(Loop.current()));
            if (own.nextInt(16) == 0) {
                throw ledger.slotFailure("a " + style + " slot of " + receiver + " for " + event);
            }
        });
        listener.connect(receiver, random.nextInt(8) == 0);
        program.listeners.add(listener);
        return listener;
    }

    private void subscribe(Node sender) {
        Style drawn = pick(program.styles);
        long seed = random.nextLong();
        Listener listener = new Listener(
                ledger,
                feedOf(sender),
                drawn.alwaysQueues() ? drawn : Style.QUEUED,
                random,
                event -> program.actInSlot(new SplittableRandom(seed + event.began), false));
        listener.subscribe(random.nextBoolean() ? null : pick(program.loops).loop);
        program.listeners.add(listener);
    }

    private Node.Feed feedOf(Node sender) {
        return random.nextBoolean() ? sender.feeds.get(0) : pick(sender.feeds);
    }

    private void setParent(Node child) {
        try {
            child.setParent(random.nextInt(3) == 0 ? null : recent(program.nodes, 4));
        } catch (IllegalArgumentException | IllegalStateException refused) {
            // One of the two is closed, is on another loop, or is below the other.
        }
    }

    private void move(Node node) {
        Loop target = pick(program.loops).loop;
        Runnable move = () -> {
            try {
                node.moveTo(target);
            } catch (IllegalStateException refused) {
                // It has a parent, the target is closed, or the caller is not on its loop.
            }
        };
        if (random.nextInt(4) == 0) {
            move.run();
        } else {
            node.invokeLater(move);
        }
    }

    private void invoke(Node node) {
        AtomicInteger runs = new AtomicInteger();
        if (random.nextBoolean()) {
            node.invokeLater(() -> count(runs, node, 1));
            expectRuns(runs, node, 1, "invokeLater");
        } else if (mayWait) {
            try {
                ledger.check(node.invokeAndWait(() -> count(runs, node, 1)) == 1, () -> "a wrong result came");
            } catch (DeadlockException | DeliveryException failure) {
                if (!node.isClosed()) {
                    throw failure;
                }
            }
        }
    }

    private void startTimer(Node node) {
        AtomicInteger ticks = new AtomicInteger();
        Duration interval = Duration.ofNanos(random.nextInt(3) * 200_000L);
        if (random.nextBoolean()) {
            SignalTimer.singleShot(interval, node, () -> count(ticks, node, 1));
            expectRuns(ticks, node, 1, "a single-shot timer");
            return;
        }
        SignalTimer timer;
        try {
            timer = new SignalTimer(node);
        } catch (IllegalStateException closed) {
            return;
        }
        timer.timeout().connect(() -> {
            if (count(ticks, node, 3) == 3) {
                timer.stop();
            }
        });
        timer.start(interval);
        expectRuns(ticks, node, 3, "a repeating timer");
    }

    private int count(AtomicInteger runs, Node node, int most) {
        int count = runs.incrementAndGet();
        // A timer that is closing with its parent may have left the tree already.
        ledger.check(node.loop().isCurrent() || node.isClosed(), () -> "a task of " + node + " ran off its loop");
        ledger.check(count <= most, () -> "a task of " + node + " ran " + count + " times");
        return count;
    }

    private void expectRuns(AtomicInteger runs, Node node, int count, String what) {
        ledger.expect(what + " ran on " + node, () -> runs.get() == count || node.isClosed() || ledger.loopStopped);
    }

    private <T> T pick(List<T> all) {
        return all.get(random.nextInt(all.size()));
    }

    /** One of the newest, so that threads meet on the same few. */
    private <T> T recent(List<T> all, int window) {
        int size = all.size();
        return all.get(size - 1 - random.nextInt(Math.min(size, window)));
    }
}
