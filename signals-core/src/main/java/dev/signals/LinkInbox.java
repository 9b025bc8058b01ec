package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.PullLoop;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.Inbox;
import dev.signals.spi.Turn;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An {@link Inbox}: an ordinary queued connection, to a private receiver on a loop that the consumer pulls. */
final class LinkInbox<T extends @Nullable Object> implements Inbox<T>, Slot<@Nullable Object> {
    private final PullLoop loop;
    private final ReceiverLink link;
    private final Set<WaitTarget> turns = new LinkedHashSet<>();

    // The consumer's own: what the call that it is running leaves for it.
    private final Received received = new Received();

    @Nullable
    Envelope envelope;

    LinkInbox(Connectable<?> signal, ConnectOptions options, Object slot, Inbox.Reader consumer) {
        ConnectOptions.Values values = Checks.notNull(options, "options").values;
        if (values.weak || (values.type == ConnectionType.DIRECT && values.flow == ConnectOptions.Flow.NONE)) {
            throw new IllegalArgumentException("Cannot subscribe to " + signal + " as " + options + ": a subscription"
                    + " queues its values and has no receiver to be weak on. Use QUEUED or BLOCKING_QUEUED");
        }
        ConnectionType type = signal instanceof Query ? ConnectionType.BLOCKING_QUEUED : ConnectionType.QUEUED;
        loop = new PullLoop(() -> "the subscription to " + signal, consumer.clock(), consumer::host, consumer.width());
        if (values.flow == ConnectOptions.Flow.BOUNDED) {
            loop.setMaxPending(Integer.MAX_VALUE);
        }
        Binding binding = new Binding(new SignalObject(loop), slot, this, loop::close);
        link = ReceiverLink.create(
                signal, values.type == ConnectionType.AUTO ? options.with(next -> next.type = type) : options, binding);
        link.join(binding, null, null); // The receiver is private, so unique looks at the whole signal.
    }

    @Override
    public void accept(@Nullable Object value) {
        received.value = value;
        if (received.wantsTurn) {
            CallTurn turn = new CallTurn(value, envelope);
            envelope = null;
            received.value = turn;
            synchronized (turns) {
                turns.add(turn);
            }
        }
    }

    /** Leaves a blocking call open until the consumer finishes the turn that it just got. */
    boolean adopt(BlockingCall call) {
        if (received.wantsTurn && received.value instanceof LinkInbox<?>.CallTurn turn) {
            turn.call = call;
            return true;
        }
        return false;
    }

    @Nullable
    WaitTarget turnOtherThan(@Nullable WaitTarget own) {
        synchronized (turns) {
            return turns.stream().filter(turn -> turn != own).findFirst().orElse(null);
        }
    }

    @Override
    public Connection connection() {
        return link.handle;
    }

    @Override
    public @Nullable Object poll() {
        received.wantsTurn = false;
        return take();
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable Turn<T> pollTurn() {
        received.wantsTurn = true;
        Object turn = take();
        return turn == EMPTY ? null : (Turn<T>) turn;
    }

    private @Nullable Object take() {
        ThreadState thread = ThreadState.get();
        while (received.value == EMPTY) {
            if (!loop.runNext(thread) && !(isDrained() && link.gate != null && link.gate.flushOne(thread))) {
                return EMPTY;
            }
        }
        Object value = received.value;
        received.value = EMPTY;
        return value;
    }

    private boolean isDrained() {
        return loop.isClosed() && !loop.queue.hasNext();
    }

    @Override
    public boolean isEnded() {
        return isDrained() && (link.gate == null || link.gate.size() == 0);
    }

    @Override
    public boolean spin() {
        return loop.spin();
    }

    @Override
    public boolean whenReady(Runnable callback) {
        return loop.sleep(callback);
    }

    @Override
    public void close() {
        try {
            link.cancel();
        } finally {
            loop.close();
            loop.rejectAll(loop.queue.removeIf(task -> true), loop.refusal(TaskQueue.Offer.CLOSED), false);
        }
    }

    /** Apart from the inbox, which emitters read. */
    private static final class Received {
        @SuppressWarnings({"unused", "MultiVariableDeclaration"})
        private long p1, p2, p3, p4, p5, p6, p7;

        @Nullable
        Object value = EMPTY;

        boolean wantsTurn;
    }

    private final class CallTurn implements Turn<T>, WaitTarget {
        private final @Nullable Object value;
        private final @Nullable Envelope origin;

        @Nullable
        BlockingCall call;

        CallTurn(@Nullable Object value, @Nullable Envelope origin) {
            this.value = value;
            this.origin = origin;
        }

        @Override
        @SuppressWarnings({"unchecked", "NullAway"}) // Null where T allows it.
        public T value() {
            return (T) value;
        }

        @Override
        public boolean finish(@Nullable Throwable failure) {
            if (failure != null && origin != null) {
                origin.explain(failure, link);
            }
            synchronized (turns) {
                turns.remove(this);
            }
            boolean taken = call != null && call.finish(failure);
            if (link.isCancelled()) {
                link.notifyWatchers();
            }
            return taken;
        }

        @Override
        public WaitTarget occupies() {
            return loop;
        }

        @Override
        public @Nullable WaitTarget host() {
            return loop.host();
        }

        @Override
        public LoopClock clock() {
            return loop.clock();
        }

        @Override
        public void report(Throwable failure, Object source) {
            loop.report(failure, source);
        }

        @Override
        public String toString() {
            return "the running call of " + link;
        }
    }
}
