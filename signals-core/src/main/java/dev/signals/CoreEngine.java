package dev.signals;

import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.ThreadLoop;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.ConnectionInfo;
import dev.signals.spi.Engine;
import dev.signals.spi.Inbox;
import dev.signals.spi.Pending;
import dev.signals.spi.Question;
import dev.signals.spi.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Opens the engine's package-private parts to the adapters. */
final class CoreEngine extends Engine {
    @Override
    public <T extends @Nullable Object> Pending<@Nullable Void> emit(Emitter<T> signal, T value) {
        return withoutResult(Emission.start(Source.of(signal, "signal"), value));
    }

    @Override
    public <T extends @Nullable Object> void emitBlocking(Emitter<T> signal, T value) {
        Emission.emit(Source.of(signal, "signal"), value);
    }

    @Override
    public <T extends @Nullable Object, R extends @Nullable Object> Pending<List<R>> ask(
            MutableQuery<T, R> query, T value, @Nullable Predicate<? super R> test) {
        Ask<T, R> ask = new Ask<>(value, test);
        Emission started = Emission.start(Checks.notNull(query, "query"), ask);
        return new WithResult<>(started != null ? started : Emission.DONE, ask::answers);
    }

    @Override
    public <R extends @Nullable Object> Pending<R> invoke(
            SignalObject object, @Nullable Duration timeout, Supplier<? extends R> function) {
        Invocation<R> invocation = new Invocation<>(Checks.notNull(object, "object"), timeout, function);
        return new WithResult<>(invocation.emission, invocation::result);
    }

    @Override
    public Pending<@Nullable Void> disconnectAndWait(Connection connection, @Nullable Turn<?> within) {
        List<Wait> waits = new ArrayList<>();
        watch(Checks.notNull(connection, "connection"), (WaitTarget) within, waits);
        return withoutResult(Emission.ofAll(waits));
    }

    private static void watch(Connection connection, @Nullable WaitTarget own, List<Wait> waits) {
        if (connection instanceof ConnectionGroup group) {
            group.disconnect();
            group.members().forEach(member -> watch(member, own, waits));
        } else if (connection instanceof Handle handle) {
            Wait wait = handle.disconnectAndWatch(own);
            if (wait != null) {
                waits.add(wait);
            }
        } else {
            connection.disconnectAndWait();
        }
    }

    @Override
    public Pending<@Nullable Void> close(EventLoop loop) {
        return withoutResult(Emission.of(((ThreadLoop) Loops.core(Checks.notNull(loop, "loop"))).beginClose()));
    }

    @Override
    public Pending<@Nullable Void> join(LoopThread thread) {
        return withoutResult(Emission.of(Checks.notNull(thread, "thread").finishing()));
    }

    @Override
    public Connection forward(
            Connectable<?> signal,
            SignalObject receiver,
            ConnectOptions options,
            Connectable<?> target,
            UnaryOperator<@Nullable Object> repack) {
        return new Forward(target, repack).connect(signal, receiver, options);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T extends @Nullable Object> Connection connect(
            Source<T, ?> signal,
            @Nullable SignalObject receiver,
            ConnectOptions options,
            Object slot,
            Slot<? super T> body,
            @Nullable Runnable onEnd) {
        Binding binding = new Binding(
                receiver != null ? receiver : Binding.NOBODY,
                Checks.notNull(slot, "slot"),
                (Slot<@Nullable Object>) body,
                onEnd);
        return ReceiverLink.connect(Checks.notNull(signal, "signal"), options, binding);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T extends @Nullable Object> Connection connectOn(
            Source<T, ?> signal,
            @Nullable Executor executor,
            ConnectOptions options,
            Object slot,
            Slot<? super T> body,
            Predicate<Object> isSameSlot) {
        Checks.notNull(signal, "signal");
        if (Checks.notNull(options, "options").values.weak) {
            throw new IllegalArgumentException("Cannot connect " + signal + " as " + options + ": there is no receiver"
                    + " to be weak on. Use signal.connect(receiver, options, slot)");
        }
        SignalObject receiver = Binding.NOBODY;
        ConnectOptions settled = options;
        if (executor instanceof Loop loop) {
            receiver = new SignalObject(loop);
        } else if (executor != null) {
            receiver = new SignalObject(Loop.serial(executor));
            // The lane is current only inside the slot, where a direct call would overlap it and jump the queue.
            if (options.type() == ConnectionType.AUTO) {
                settled = options.with(next -> next.type = ConnectionType.QUEUED);
            }
        }
        Binding binding = new Binding(receiver, slot, (Slot<@Nullable Object>) body, null);
        return ReceiverLink.create(signal, settled, binding).join(binding, null, link -> {
            Object original = link.original();
            return original != null && isSameSlot.test(original);
        });
    }

    @Override
    public boolean disconnect(Connectable<?> signal, @Nullable SignalObject receiver, Predicate<Object> slot) {
        return Checks.notNull(signal, "signal").disconnectMatching(receiver, link -> {
            Object original = link.original();
            return original != null && slot.test(original);
        });
    }

    @Override
    public <T extends @Nullable Object> Inbox<T> subscribe(
            Source<T, ?> signal, ConnectOptions options, Object slot, Inbox.Reader reader) {
        return new LinkInbox<>(Checks.notNull(signal, "signal"), options, slot, reader);
    }

    @Override
    public <T extends @Nullable Object, R extends @Nullable Object> Inbox<Question<T, R>> subscribe(
            Query<T, R> query, ConnectOptions options, Object slot, Inbox.Reader reader) {
        return new LinkInbox<>(Checks.notNull(query, "query"), options, slot, reader);
    }

    @Override
    public ThreadLocal<@Nullable Object> currentTurn() {
        return Wait.RUNNING_CALL;
    }

    @Override
    public void post(Loop loop, Runnable task, Consumer<DeliveryException> onRefused) {
        Call.post(new Home(loop), new Errand(task, null, onRefused), null, false);
    }

    @Override
    public void post(SignalObject object, Runnable task, Consumer<DeliveryException> onRefused) {
        Home home = object.home();
        if (home == null) {
            onRefused.accept(object.noLoop("a task"));
        } else {
            Call.post(home, new Errand(task, null, onRefused), null, false);
        }
    }

    @Override
    public void report(@Nullable Loop loop, Throwable failure, Object source) {
        if (loop == null) {
            Failures.reportUncaught(failure, source);
        } else {
            Loops.core(loop).report(failure, source);
        }
    }

    @Override
    public Loop hostedLoop(String name, Executor post, BooleanSupplier isLoopThread, LoopClock clock) {
        return Loops.hosted(name, post, isLoopThread, clock, false);
    }

    @Override
    public <A> A companion(SignalObject object, Supplier<A> create, Consumer<A> close) {
        return object.ties().companion(object, create, close);
    }

    @Override
    public List<ConnectionInfo> connections(List<SignalObject> objects, List<? extends Connectable<?>> signals) {
        return Census.of(objects, signals);
    }

    @Override
    public @Nullable String nameOf(Connectable<?> signal) {
        return signal.name;
    }

    @Override
    public @Nullable SignalObject ownerOf(Connectable<?> signal) {
        return signal.owner;
    }

    /** An emission's own result is always null. */
    @SuppressWarnings("unchecked")
    private static Pending<@Nullable Void> withoutResult(@Nullable Emission emission) {
        return (Pending<@Nullable Void>) (Pending<?>) (emission != null ? emission : Emission.DONE);
    }

    private static final class WithResult<R extends @Nullable Object> implements Pending<R> {
        private final Emission emission;
        private final Supplier<R> result;

        WithResult(Emission emission, Supplier<R> result) {
            this.emission = emission;
            this.result = result;
        }

        @Override
        public boolean advance() {
            return emission.advance();
        }

        @Override
        public boolean whenReady(Runnable callback, @Nullable Turn<?> within) {
            return emission.whenReady(callback, within);
        }

        @Override
        public R result() {
            emission.result();
            return result.get();
        }

        @Override
        public void cancel() {
            emission.cancel();
        }

        @Override
        public CompletableFuture<R> toFuture() {
            return emission.toFuture(result);
        }
    }
}
