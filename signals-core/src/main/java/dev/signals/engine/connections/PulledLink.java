package dev.signals.engine.connections;

import dev.signals.ConnectionType;
import dev.signals.Overflow;
import dev.signals.engine.flowcontrol.Gate;
import dev.signals.engine.flowcontrol.LimitedOutlet;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.Posting;
import dev.signals.internal.Headroom;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.WaitTarget;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection whose calls wait in a queue of its own until one consumer takes them: a flow's collector, a suspending
 * slot or a subscriber. This is the side that emitters use, and {@link LinkInbox} is the consumer's.
 *
 * <p>The queue holds masked values, {@link BlockingCall}s and a throttle's tokens, and is closed when the connection
 * ends. A bounded link that may drop or refuse values keeps them in its gate instead.
 *
 * <p>No wake-up is lost: the consumer sets {@link #sleeper} and then checks for values, and an emitter adds its value and
 * then checks for a sleeper.
 */
final class PulledLink extends TrackedLink implements LimitedOutlet, Posting {
    private static final AtomicReferenceFieldUpdater<PulledLink, Sleeper> SLEEPER =
            AtomicReferenceFieldUpdater.newUpdater(PulledLink.class, Sleeper.class, "sleeper");

    final TaskQueue queue;

    /** Whether a full queue makes emitters wait, so that the gate must hear of each value that is taken. */
    private final boolean waitsForRoom;

    private final boolean valuesAreInGate;
    private final LinkInbox<?> inbox;
    private final Object original;
    private final @Nullable Object key;
    private final @Nullable Consumer<@Nullable Object> onDropped;
    private volatile @Nullable Sleeper sleeper;

    PulledLink(ConnectionList list, LinkOptions options, Object original, LinkInbox<?> inbox) {
        super(list, settle(list, options), inbox.reader.onDropped());
        boolean bounded = options.flow == LinkOptions.Flow.BOUNDED;
        this.waitsForRoom = bounded && options.overflow == Overflow.WAIT;
        this.valuesAreInGate = bounded && !waitsForRoom;
        this.queue = new TaskQueue(waitsForRoom ? options.capacity : LoopCore.DEFAULT_LIMIT);
        this.inbox = inbox;
        this.original = original;
        this.key = options.key;
        this.onDropped = options.onDropped;
    }

    /** Checks the options, and replaces {@code AUTO}. */
    private static LinkOptions settle(ConnectionList list, LinkOptions given) {
        if (given.weak || (given.type == ConnectionType.DIRECT && given.flow == LinkOptions.Flow.NONE)) {
            throw new IllegalArgumentException("Cannot subscribe to " + list + " as " + given + ": a subscription"
                    + " queues its values and has no receiver to be weak on. Use QUEUED or BLOCKING_QUEUED");
        }
        ConnectionType type = list.isQuery ? ConnectionType.BLOCKING_QUEUED : ConnectionType.QUEUED;
        LinkOptions options = given.type == ConnectionType.AUTO ? given.with(next -> next.type = type) : given;
        options.check(list, true);
        return options;
    }

    @Override
    @Nullable
    Object deliver(@Nullable Object value, boolean away) {
        if (state != CONNECTED || isAnswered(value)) {
            return null;
        }
        ObjectNode receiver = inbox.receiver;
        return receiver != null && receiver.drainState() != null
                ? deliverInDrain(receiver, value, () -> send(value))
                : send(value);
    }

    private @Nullable Object send(@Nullable Object value) {
        return options.singleShot ? deliverOnce(() -> enqueue(value, null)) : enqueue(value, null);
    }

    @Override
    @Nullable
    Consumer<@Nullable Object> onDropped() {
        return onDropped;
    }

    @Override
    void post(@Nullable Object value, @Nullable StateOrder order) {
        add(Gate.mask(value));
        wake();
    }

    /** Queues an entry. Returns false if the connection has ended, so the emit came too late. */
    private boolean add(Object entry) {
        TaskQueue.Offer outcome = queue.offer(entry, true);
        if (outcome == TaskQueue.Offer.FULL) {
            throw refusal();
        }
        return outcome == TaskQueue.Offer.ACCEPTED;
    }

    @Override
    BlockingCall newBlockingCall(@Nullable Object value) {
        return new Call(value);
    }

    @Override
    public boolean hasRoom() {
        return queue.size() < queue.limit();
    }

    @Override
    public @Nullable Posting offerValue(@Nullable Object value, boolean limited) {
        TaskQueue.Offer outcome = queue.offer(Gate.mask(value), limited);
        return outcome == TaskQueue.Offer.FULL ? new Full() : outcome == TaskQueue.Offer.ACCEPTED ? this : null;
    }

    @Override
    public Posting offerToken(@Nullable Object token, boolean limited) {
        // A bounded gate's tokens are null. They need no place in the queue, since the consumer asks that gate itself.
        if (token != null) {
            queue.offer(new Token(token), false);
        }
        return this;
    }

    @Override
    public TaskQueue.Offer outcome() {
        return TaskQueue.Offer.ACCEPTED;
    }

    @Override
    public void wake() {
        if (sleeper != null) {
            Headroom.require();
            wakeWithoutCheckingStack();
        }
    }

    private void wakeWithoutCheckingStack() {
        Sleeper waiting = sleeper;
        if (waiting != null && SLEEPER.compareAndSet(this, waiting, null)) {
            waiting.callback.run();
        }
    }

    @Override
    public DeliveryException refusal() {
        return new DeliveryException(inbox + " is full: it holds " + queue.limit() + " pending calls. Slow the emitter"
                + " with a bounded or conflated connection, or set another limit with bounded(n, FAIL)");
    }

    @Override
    public WaitTarget consumer() {
        return inbox;
    }

    /** Takes the next masked value or {@link BlockingCall}; null if there is none. For the consumer alone. */
    @Nullable
    Object take() {
        if (valuesAreInGate) {
            return Objects.requireNonNull(gate).take(null);
        }
        Object entry = queue.pollUnshared(waitsForRoom);
        if (waitsForRoom && entry != null) {
            Objects.requireNonNull(gate).take(null);
        }
        while (entry instanceof Token token) {
            Object held = Objects.requireNonNull(gate).take(token.token);
            entry = held != null ? held : queue.poll();
        }
        return entry;
    }

    boolean canMakeEmittersWait() {
        return options.type == ConnectionType.BLOCKING_QUEUED || waitsForRoom;
    }

    boolean hasNext() {
        return valuesAreInGate ? Objects.requireNonNull(gate).size() > 0 : queue.hasNext();
    }

    /** Whether there is a value to take, or the connection has ended. */
    boolean isReady() {
        return hasNext() || queue.isClosed();
    }

    /** Whether the connection has ended and all its values have been taken. */
    boolean isDrained() {
        return queue.isClosed() && (isCancelled() || !hasNext());
    }

    /** Has {@code callback} run once, when the link becomes ready. Returns false, and will not, if it is ready now. */
    boolean sleep(Runnable callback) {
        Sleeper own = new Sleeper(callback);
        sleeper = own;
        if (isReady() && SLEEPER.compareAndSet(this, own, null)) {
            return false;
        }
        inbox.announceIfIdle();
        return true;
    }

    /** Whether no call is queued or running. Only a consumer that sleeps throughout cannot be between the two. */
    boolean isIdle() {
        if (isCancelled()) {
            return inbox.runningCallOtherThan(null) == null;
        }
        Sleeper asleep = sleeper;
        return asleep != null && inbox.runningCallOtherThan(null) == null && !isReady() && sleeper == asleep;
    }

    @Override
    void entering() {
        list.pin(true);
    }

    @Override
    void leaving(boolean wasConnected, boolean cancelled) {
        if (wasConnected) {
            list.pin(false);
        }
    }

    @Override
    Runnable endAction() {
        return this::closeQueue;
    }

    private void closeQueue() {
        flush(); // The consumer should not have to wait for a held value before it sees the end.
        queue.close();
        wake();
    }

    @Override
    void cancelled() {
        queue.close();
        if (queue.size() > 0) {
            for (Object entry : queue.removeIf(any -> true)) {
                if (entry instanceof BlockingCall call) {
                    call.skip();
                }
            }
        }
        try {
            inbox.reader.cancelled();
        } finally {
            wakeWithoutCheckingStack(); // A link is cancelled only once, so this must not fail.
            inbox.announceIfIdle();
        }
    }

    @Override
    @Nullable
    Object runningCall(Thread caller, @Nullable WaitTarget own) {
        return inbox.runningCallOtherThan(own);
    }

    @Override
    boolean isDirectOn(LoopCore loop) {
        return false;
    }

    @Override
    public @Nullable Object original() {
        return isCancelled() ? null : original;
    }

    @Override
    public @Nullable Object key() {
        return key;
    }

    @Override
    public @Nullable ObjectNode receiver() {
        return null;
    }

    /**
     * A call whose emitter waits. The stack check before a wake-up costs as much as the rest of such a call, so {@link
     * Operation} makes it instead, and only for the callers that an endless cycle of direct slots can contain.
     */
    final class Call extends BlockingCall {
        /** The running call, which is all that the emitter waits for once it has started. Published by the start. */
        @Nullable
        PulledCall<?> turn;

        Call(@Nullable Object value) {
            super(PulledLink.this, value);
        }

        @Override
        protected Object target() {
            WaitTarget running = isStarted() ? turn : null;
            return running != null ? running : inbox;
        }

        @Override
        void post() {
            if (add(this)) {
                wakeWithoutCheckingStack();
            } else {
                skip();
            }
        }

        /** It need not register with the link, since a cancel finds it in the queue. */
        @Override
        protected void beforeSleep() {
            checkTargetRuns();
        }
    }

    /**
     * One sleep of the consumer. The callback cannot stand for it: the consumer may be woken, and sleep again with the same
     * callback on another thread, before {@link #sleep} withdraws it. The consumer would then run twice.
     */
    static final class Sleeper {
        final Runnable callback;

        Sleeper(Runnable callback) {
            this.callback = callback;
        }
    }

    /** A throttle's token, as a queue entry that cannot be taken for a value. */
    static final class Token {
        final Object token;

        Token(Object token) {
            this.token = token;
        }
    }

    /** The outcome of an offer to a full queue. For an accepted one, the link itself stands in. */
    private final class Full implements Posting {
        @Override
        public TaskQueue.Offer outcome() {
            return TaskQueue.Offer.FULL;
        }

        @Override
        public void wake() {
            PulledLink.this.wake(); // A stack overflow may have cut off the wake-up for an earlier value.
        }

        @Override
        public WaitTarget consumer() {
            return inbox;
        }

        @Override
        public DeliveryException refusal() {
            return PulledLink.this.refusal();
        }
    }
}
