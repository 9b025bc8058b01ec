package dev.signals.engine.connections;

import dev.signals.engine.objects.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a derived signal connected to its sources for as long as it has connections itself.
 *
 * <p>A connect must not return before the sources are connected, or an emit that follows it would be missed. Nor may it
 * wait for another thread, since connecting a source can run user code. So each thread that finds a source unconnected
 * connects it too. The first of those connections to be used is kept, and the others pass nothing on and are removed.
 */
public final class SignalView implements ConnectionWatcher {
    /** What a view's function returns for a value that it does not pass on. */
    public static final Object SKIP = ForwardingSlot.SKIP;

    private final int sourceCount;
    private final IntFunction<ConnectionList> sources;
    private final UnaryOperator<@Nullable Object> function;

    /** Null while the view has no connections. Guarded by the view's list. */
    private @Nullable Activation active;

    public SignalView(int sourceCount, IntFunction<ConnectionList> sources, UnaryOperator<@Nullable Object> function) {
        this.sourceCount = sourceCount;
        this.sources = sources;
        this.function = function;
    }

    @Override
    public void connectionsChanged(ConnectionList view, boolean connected) {
        Activation activation;
        boolean empty;
        synchronized (view) {
            empty = view.isEmpty();
            if (!empty && connected && active == null) {
                active = new Activation(view);
            }
            activation = active;
            if (empty && activation != null) {
                activation.stopped = true; // Under the lock, or it could pass a value on beside its successor.
                active = null;
            }
        }
        if (activation != null && empty) {
            activation.disconnectInputs();
        } else if (activation != null && connected) {
            activation.start();
        }
    }

    /** The view's connections to its sources, from one first listener to the last. */
    private final class Activation {
        private final ConnectionList view;
        private final AtomicReferenceArray<@Nullable Input> inputs = new AtomicReferenceArray<>(sourceCount);
        private final AtomicInteger open = new AtomicInteger(sourceCount);
        private volatile boolean started;
        private volatile boolean stopped;

        Activation(ConnectionList view) {
            this.view = view;
        }

        void start() {
            for (int i = 0; i < inputs.length() && !started && !stopped; i++) {
                if (inputs.get(i) == null) {
                    new Input(i).connect();
                }
            }
            started = true;
            endIfNoSourceIsLeft(open.get());
        }

        void disconnectInputs() {
            List<Link> links = new ArrayList<>();
            for (int i = 0; i < inputs.length(); i++) {
                Input input = inputs.get(i);
                if (input != null) {
                    links.add(input.link);
                }
            }
            Link.cancelAll(links, any -> true);
        }

        /** Ends the view's own connections, as a closing sender would. */
        private void endIfNoSourceIsLeft(int left) {
            LinkSnapshot ending;
            synchronized (view) {
                if (left > 0 || active != this) {
                    return;
                }
                active = null;
                ending = view.snapshot();
            }
            ending.detachAll();
        }

        /** One connection to one source. */
        private final class Input {
            private final int index;
            final ReceiverLink link;
            private final SlotBinding binding;

            Input(int index) {
                this.index = index;
                ForwardingSlot slot = new ForwardingSlot(view, this::apply, true);
                binding = new SlotBinding(ObjectNode.NONE, view, slot, this::ended);
                link = new ReceiverLink(sources.apply(index), LinkOptions.DIRECT, binding);
            }

            void connect() {
                link.join(binding.original, null, null, null);
                if (!isChosen() || stopped) {
                    link.cancel();
                }
            }

            private boolean isChosen() {
                return inputs.get(index) == this
                        || inputs.compareAndSet(index, null, this)
                        || inputs.get(index) == this;
            }

            private @Nullable Object apply(@Nullable Object value) {
                return !stopped && isChosen() ? function.apply(value) : SKIP;
            }

            private void ended() {
                if (isChosen()) {
                    endIfNoSourceIsLeft(open.decrementAndGet());
                }
            }
        }
    }
}
