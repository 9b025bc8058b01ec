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
        if (Boolean.TRUE.equals(observed) && present == null) {
            active = Checks.notNull(subscribe.apply(this::changed), "the result of subscribe");
            if (node.outside) {
                changed(); // It may have changed since it was read.
            }
        } else if (Boolean.FALSE.equals(observed) && present != null) {
            active = null;
            try {
                present.close();
            } catch (Exception failure) {
                Failures.rethrow(failure);
            }
        }
    }

    private void changed() {
        ThreadContext context = ThreadContext.current();
        context.afterBatch(() -> Commit.apply(context, node, this, null, null));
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
