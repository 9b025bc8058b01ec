package dev.signals.engine.state;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a subscription to an outside source while a node is observed. It is a listener, which is due whenever the node's
 * edges have been looked at, so its starts and stops alternate and run under no lock.
 */
final class Subscription extends StateListener implements Commit.Change {
    private final ComputedNode node;
    private final Function<Runnable, ? extends AutoCloseable> subscribe;
    private @Nullable AutoCloseable active;

    /** The thread that is inside {@link #subscribe}, or null. Others only compare it with their own. */
    private @Nullable ThreadContext starter;

    /** Whether the node is observed with no subscription, because the start has thrown. */
    private volatile boolean failed;

    Subscription(ComputedNode node, Function<Runnable, ? extends AutoCloseable> subscribe) {
        super(node.graph, null);
        this.node = node;
        this.subscribe = subscribe;
    }

    @Override
    Object begin(ThreadContext context, Graph locked, boolean wasDue) {
        return node.isObserved();
    }

    @Override
    void call(ThreadContext context, @Nullable Object observed) {
        AutoCloseable present = active;
        failed = false;
        if (Boolean.TRUE.equals(observed) && present == null) {
            start(context);
        } else if (Boolean.FALSE.equals(observed) && present != null) {
            active = null;
            try {
                present.close();
            } catch (Exception failure) {
                Failures.rethrow(failure);
            }
        }
    }

    private void start(ThreadContext context) {
        starter = context;
        try {
            active = Checks.notNull(subscribe.apply(this::changed), "the result of subscribe");
        } finally {
            starter = null;
            failed = active == null;
        }
        if (node.outside) {
            // It may have changed since it was read. The listeners look once, after all the starts that are due.
            Trigger by = Trigger.of(context, node);
            Graph locked = graph.lock();
            try {
                Edges.settle(context, locked);
                apply(context, locked, null, null, by, context.deferred());
            } finally {
                locked.holder = 0;
            }
        }
    }

    /** Repeats a failed start when a listener reads the node, so that it either follows the source or hears why not. */
    void retryIfFailed(ThreadContext context) {
        if (failed && context.depth > 0) {
            Trigger by = Trigger.ofStart(context);
            Graph locked = graph.lock();
            try {
                context.defer(this, by);
                failed = false;
            } finally {
                locked.holder = 0;
            }
        }
    }

    private void changed() {
        ThreadContext context = ThreadContext.current();
        if (starter != context) {
            context.afterBatch(() -> Commit.apply(context, node, this, null, null));
        }
    }

    @Override
    public boolean apply(
            ThreadContext context,
            Graph locked,
            @Nullable Object expected,
            @Nullable Object next,
            @Nullable Trigger by,
            @Nullable DueList list) {
        locked.advance(context.effectView());
        node.touchedAt = locked.version;
        Edges.mark(context, node, locked.version, by, list);
        return true;
    }

    @Override
    void forget() {}

    @Override
    Object code() {
        return subscribe;
    }

    @Override
    public String kind() {
        return "outside subscription";
    }
}
