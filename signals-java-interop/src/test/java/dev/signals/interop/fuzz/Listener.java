package dev.signals.interop.fuzz;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.interop.Signals;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;

/**
 * One connection or subscription. It checks each call as it comes, and at the end that none is missing.
 *
 * <p>An emit owes it a call only if nothing that could excuse the call overlapped the emit in logical time. Where two
 * operations overlap, the contract allows either order, and so do these checks.
 */
final class Listener {
    private final Ledger ledger;
    private final Node.Feed feed;
    private final Style style;
    private final boolean singleShot;
    private final ConnectOptions options;
    private final Consumer<Event> body;
    private final Periods blocked;
    private final Periods cancelling;
    private final long connecting;
    private final AtomicLongArray latest = new AtomicLongArray(Program.RACERS);

    /** When each call finished. */
    private final Map<Event, Long> calls = new ConcurrentHashMap<>();

    private volatile Node receiver;
    private volatile Connection connection;
    private volatile Flow.Subscription subscription;
    private volatile long connected = Ledger.NEVER;
    private volatile long disconnected = Ledger.NEVER;
    private volatile Thread awaitedBy;
    private volatile boolean completed;
    private volatile boolean refused;

    Listener(Ledger ledger, Node.Feed feed, Style style, SplittableRandom random, Consumer<Event> body) {
        this.ledger = ledger;
        this.feed = feed;
        this.style = style;
        this.body = body;
        singleShot = random.nextInt(8) == 0;
        ConnectOptions chosen = singleShot ? style.options.singleShot() : style.options;
        chosen = random.nextInt(4) == 0 ? chosen.priority(random.nextInt(-2, 3)) : chosen;
        chosen = random.nextInt(8) == 0 ? chosen.<Event>copying(event -> event) : chosen;
        options = random.nextInt(8) == 0 ? chosen.key(this).unique() : chosen;
        blocked = new Periods(ledger);
        cancelling = new Periods(ledger);
        if (style.canFailEmitOnOpenLoop()) {
            ledger.emitsMayFail = true;
        }
        connecting = ledger.now();
    }

    void connect(Node to, boolean weak) {
        receiver = to;
        connection = feed.signal().connect(to, weak ? options.weak() : options, event -> {
            ledger.check(style == Style.DIRECT || to.loop().isCurrent(), () -> this + " ran off its receiver's loop");
            if (style.sharesOrder()) {
                checkOrder(to.latest, event);
            }
            call(event);
        });
        connected = ledger.now();
        ledger.expectNoFault(this::audit);
    }

    /** Subscribes through a publisher, on {@code loop} unless that is null. */
    void subscribe(Loop loop) {
        (loop == null ? Signals.toPublisher(feed.signal(), options) : Signals.toPublisher(feed.signal(), loop, options))
                .subscribe(new Subscriber(loop));
        connected = ledger.now();
        ledger.expectNoFault(this::audit);
    }

    private void call(Event event) {
        ledger.calls.incrementAndGet();
        ledger.check(awaitedBy == null, () -> this + " started after disconnectAndWait");
        ledger.check(calls.put(event, Ledger.NEVER) == null, () -> this + " ran twice for " + event);
        ledger.check(!singleShot || calls.size() == 1, () -> this + " ran more than once");
        ledger.check(event.began < disconnected, () -> this + " was disconnected before " + event);
        ledger.check(event.withdrawn || event.ended > connecting, () -> this + " was connected after " + event);
        checkOrder(latest, event);
        try {
            body.accept(event);
        } finally {
            calls.put(event, ledger.now());
            Thread waiter = awaitedBy;
            ledger.check(
                    waiter == null || waiter == Thread.currentThread(),
                    () -> this + " was still running after disconnectAndWait");
        }
    }

    private void checkOrder(AtomicLongArray seen, Event event) {
        if (event.emitter != Event.UNORDERED) {
            long before = seen.getAndSet(event.emitter, event.began);
            ledger.check(before <= event.began, () -> this + " got " + event + " after that from " + before);
        }
    }

    void disconnect() {
        cancelling.begin();
        if (connection == null) {
            subscription.cancel();
        } else {
            connection.disconnect();
            disconnected = ledger.now();
        }
    }

    void disconnectAndWait() {
        if (connection != null) {
            cancelling.begin();
            connection.disconnectAndWait();
            awaitedBy = Thread.currentThread();
        }
    }

    void blockDuring(Runnable action) {
        if (connection != null) {
            blocked.during(() -> {
                connection.setBlocked(true);
                action.run();
                connection.setBlocked(false);
            });
        }
    }

    /** Whether it has ended, as it must once all its senders have closed. */
    boolean hasEnded() {
        return connection != null ? !connection.isConnected() : completed || refused || cancelling.any();
    }

    /** Describes a call that is neither run nor accounted for; null if there is none. */
    private String audit() {
        long dropped = connection == null ? 0 : connection.droppedCount();
        int possible = 0;
        int owed = 0;
        int missing = 0;
        for (Event event : ledger.events) {
            if (feed.senders().contains(event.sender) && (event.withdrawn || event.ended > connecting)) {
                possible++;
                if (isOwed(event)) {
                    owed++;
                    missing += calls.containsKey(event) ? 0 : 1;
                    if (style.isAwaited() && !singleShot && calls.getOrDefault(event, Ledger.NEVER) > event.ended) {
                        return this + " had not finished by the end of " + event;
                    }
                }
            }
        }
        String counts = ": %d owed, %d run, %d missing, %d dropped".formatted(owed, calls.size(), missing, dropped);
        if (calls.size() + dropped > possible) {
            return this + " has more calls than there were emits" + counts;
        }
        if (!style.drops() && !ledger.callsDiscarded && dropped > 0 && ledger.reportsOf(connection) < dropped) {
            return this + " lost calls that the error handler was not told of" + counts;
        }
        boolean cancelled = cancelling.any() || (receiver != null && receiver.closing.any());
        boolean uncounted = connection == null && style.drops();
        boolean lost = singleShot ? owed > 0 && owed == possible && calls.size() + dropped == 0 : missing > dropped;
        return lost && !cancelled && !uncounted ? this + " lost calls" + counts : null;
    }

    private boolean isOwed(Event event) {
        return event.began > connected
                && event.ended != Ledger.NEVER
                && !(event.withdrawn || refused || (event.failed && style.canFailEmit()))
                && !(event.sender.blocked.overlap(event) || event.sender.closing.overlap(event))
                && !(blocked.overlap(event) || cancelling.overlap(event))
                && !(receiver != null && receiver.closing.overlap(event));
    }

    @Override
    public String toString() {
        return "listener " + connecting + " (" + options + ", from the " + feed.name() + " of " + feed.senders()
                + " to " + (receiver != null ? receiver : "a subscriber") + ")";
    }

    /** Asks for one value at a time. */
    private final class Subscriber implements Flow.Subscriber<Event> {
        private final Loop loop;

        Subscriber(Loop loop) {
            this.loop = loop;
        }

        @Override
        public void onSubscribe(Flow.Subscription given) {
            subscription = given;
            given.request(1);
        }

        @Override
        public void onNext(Event event) {
            checkNotEnded();
            ledger.check(loop == null || loop.isCurrent(), () -> Listener.this + " ran off its loop");
            call(event);
            subscription.request(1);
        }

        @Override
        public void onError(Throwable failure) {
            checkNotEnded();
            if (!(failure instanceof DeliveryException && ledger.loopStopped)) {
                ledger.unexpected(Listener.this.toString(), failure);
            }
            refused = true;
        }

        @Override
        public void onComplete() {
            checkNotEnded();
            ledger.check(
                    singleShot || cancelling.any() || feed.senders().stream().allMatch(Node::isClosed),
                    () -> Listener.this + " completed while a sender was open");
            completed = true;
        }

        private void checkNotEnded() {
            ledger.check(!completed && !refused, () -> Listener.this + " was called after its end");
        }
    }
}
