package dev.signals;

import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.DirectLink;
import dev.signals.engine.connections.Drain;
import dev.signals.engine.connections.Emission;
import dev.signals.engine.connections.ForwardingSlot;
import dev.signals.engine.connections.Inquiry;
import dev.signals.engine.connections.Invocation;
import dev.signals.engine.connections.Link;
import dev.signals.engine.connections.LinkInbox;
import dev.signals.engine.connections.LinkOptions;
import dev.signals.engine.connections.Operation;
import dev.signals.engine.connections.OperationWithResult;
import dev.signals.engine.connections.ReceiverLink;
import dev.signals.engine.connections.SlotBinding;
import dev.signals.engine.connections.WaitSequence;
import dev.signals.engine.connections.WithdrawingFuture;
import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.internal.Checks;
import dev.signals.internal.Failures;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import dev.signals.loop.internal.Loops;
import dev.signals.loop.internal.ThreadLoop;
import dev.signals.loop.internal.ToolkitLoop;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import dev.signals.spi.ConnectionInfo;
import dev.signals.spi.Engine;
import dev.signals.spi.Inbox;
import dev.signals.spi.Pending;
import dev.signals.spi.Question;
import dev.signals.spi.Turn;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives the adapters their access to the engine, by finding the nodes behind the public types. */
final class CoreEngine extends Engine {
    @Override
    public <T extends @Nullable Object> Pending<@Nullable Void> emit(Emitter<T> signal, T value) {
        return start(Source.of(signal, "signal"), value);
    }

    private static Operation start(Connectable<?> signal, @Nullable Object value) {
        Operation unfinished = Emission.start(signal.snapshot, signal.owner, value);
        return unfinished != null ? unfinished : WaitSequence.DONE;
    }

    @Override
    public <T extends @Nullable Object> void emitBlocking(Emitter<T> signal, T value) {
        Source.of(signal, "signal").emitPacked(value);
    }

    @Override
    public <T extends @Nullable Object, R extends @Nullable Object> Pending<List<R>> ask(
            MutableQuery<T, R> query, T value, @Nullable Predicate<? super R> test) {
        Inquiry<T, R> inquiry = new Inquiry<>(value, test);
        return new OperationWithResult<>(start(Checks.notNull(query, "query"), inquiry), inquiry::answers);
    }

    @Override
    public <R extends @Nullable Object> Pending<R> invoke(
            SignalObject object, @Nullable Duration timeout, Supplier<? extends R> function) {
        Invocation<R> invocation = new Invocation<>(SignalObject.nodeOf(object, "object"), timeout, function);
        return new OperationWithResult<R>(invocation.operation, invocation::result);
    }

    @Override
    public Pending<@Nullable Void> disconnectAndWait(Connection connection, @Nullable Turn<?> within) {
        return ConnectionGroup.disconnecting(Checks.notNull(connection, "connection"), (WaitTarget) within);
    }

    @Override
    public Pending<Boolean> drainAndClose(SignalObject object, Duration timeout, @Nullable Turn<?> within) {
        Drain drain = newDrain(object, timeout, (WaitTarget) within);
        return new OperationWithResult<>(drain, drain::lostNothing);
    }

    @Override
    public boolean drainAndCloseBlocking(SignalObject object, Duration timeout) {
        Drain drain = newDrain(object, timeout, Wait.runningCall());
        drain.block();
        return drain.lostNothing();
    }

    private static Drain newDrain(SignalObject object, Duration timeout, @Nullable WaitTarget within) {
        return new Drain(SignalObject.nodeOf(object, "object"), Checks.notNegative(timeout, "timeout"), within);
    }

    @Override
    public Pending<@Nullable Void> close(EventLoop loop) {
        return WaitSequence.of(((ThreadLoop) Loops.core(Checks.notNull(loop, "loop"))).beginClose());
    }

    @Override
    public Pending<@Nullable Void> join(LoopThread thread) {
        return WaitSequence.of(Checks.notNull(thread, "thread").finishing());
    }

    @Override
    public Connection forward(
            Connectable<?> signal,
            SignalObject receiver,
            ConnectOptions options,
            Connectable<?> target,
            UnaryOperator<@Nullable Object> repack) {
        return ForwardingSlot.connect(
                signal.list(),
                SignalObject.nodeOf(receiver, "receiver"),
                ConnectOptions.valuesOf(options),
                target.list(),
                repack);
    }

    @Override
    public <T extends @Nullable Object> Connection connect(
            Source<T, ?> signal,
            @Nullable SignalObject receiver,
            ConnectOptions options,
            Object slot,
            Slot<? super T> body,
            @Nullable Runnable onEnd) {
        ObjectNode node = receiver != null ? SignalObject.nodeOf(receiver, "receiver") : ObjectNode.NONE;
        SlotBinding binding = new SlotBinding(node, Checks.notNull(slot, "slot"), untyped(body), onEnd);
        return ReceiverLink.connect(listOf(signal), ConnectOptions.valuesOf(options), binding);
    }

    private static ConnectionList listOf(Connectable<?> signal) {
        return Checks.notNull(signal, "signal").list();
    }

    @SuppressWarnings("unchecked")
    private static Slot<@Nullable Object> untyped(Slot<?> body) {
        return (Slot<@Nullable Object>) body;
    }

    @Override
    public <T extends @Nullable Object> Connection listen(
            Source<T, ?> signal, Object slot, Slot<? super T> body, Runnable onEnd) {
        return DirectLink.connect(listOf(signal), slot, untyped(body), onEnd);
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> newFuture(Runnable withdraw) {
        return new WithdrawingFuture<T>(withdraw).watched();
    }

    @Override
    public <T extends @Nullable Object> Connection connectOn(
            Source<T, ?> signal,
            @Nullable Executor executor,
            ConnectOptions options,
            Object slot,
            Slot<? super T> body,
            Predicate<Object> isSameSlot) {
        ConnectionList list = listOf(signal);
        LinkOptions values = ConnectOptions.valuesOf(options);
        if (values.weak) {
            throw new IllegalArgumentException("Cannot connect " + signal + " as " + options + ": there is no receiver"
                    + " to be weak on. Use signal.connect(receiver, options, slot)");
        }
        ObjectNode receiver = ObjectNode.NONE;
        if (executor instanceof Loop loop) {
            receiver = new SignalObject(loop).node;
        } else if (executor != null) {
            receiver = new SignalObject(Loop.serial(executor)).node;
            // The lane is current only inside the slot, where a direct call would overlap it and jump the queue.
            if (values.type == ConnectionType.AUTO) {
                values = values.with(next -> next.type = ConnectionType.QUEUED);
            }
        }
        return ReceiverLink.connect(
                list, values, new SlotBinding(receiver, slot, untyped(body), null), withSlot(isSameSlot));
    }

    private static Predicate<Link> withSlot(Predicate<Object> test) {
        return link -> {
            Object original = link.original();
            return original != null
                    && test.test(original instanceof ConnectionList target ? target.signal() : original);
        };
    }

    @Override
    public boolean disconnect(Connectable<?> signal, @Nullable SignalObject receiver, Predicate<Object> slot) {
        return Checks.notNull(signal, "signal")
                .disconnectMatching(
                        receiver == null ? null : SignalObject.nodeOf(receiver, "receiver"), withSlot(slot));
    }

    @Override
    public <T extends @Nullable Object> Inbox<T> subscribe(
            Source<T, ?> signal, ConnectOptions options, Object slot, Inbox.Reader reader) {
        return newInbox(listOf(signal), options, slot, reader);
    }

    @Override
    public <T extends @Nullable Object, R extends @Nullable Object> Inbox<Question<T, R>> subscribe(
            Query<T, R> query, ConnectOptions options, Object slot, Inbox.Reader reader) {
        return newInbox(Checks.notNull(query, "query").list(), options, slot, reader);
    }

    private static <T extends @Nullable Object> Inbox<T> newInbox(
            ConnectionList list, ConnectOptions options, Object slot, Inbox.Reader reader) {
        SignalObject receiver = reader.receiver();
        ObjectNode node = receiver == null ? null : SignalObject.nodeOf(receiver, "receiver");
        return new LinkInbox<>(list, ConnectOptions.valuesOf(options), slot, reader, node);
    }

    @Override
    public @Nullable Supplier<Runnable> captureContext() {
        return CallContext.capture().entry();
    }

    @Override
    public boolean isLazy(Connectable<?> signal) {
        return signal.isLazy();
    }

    @Override
    public ThreadLocal<@Nullable Object> currentTurn() {
        return Wait.RUNNING_CALL;
    }

    @Override
    public void post(Loop loop, Runnable task, Consumer<DeliveryException> onRefused) {
        QueuedCall.post(ObjectAffinity.fixedTo(loop), new PostedTask(task, null, onRefused), null, false);
    }

    @Override
    public void post(SignalObject object, Runnable task, Consumer<DeliveryException> onRefused) {
        ObjectAffinity affinity = SignalObject.nodeOf(object, "object").affinity();
        if (affinity == null) {
            onRefused.accept(SignalObject.nodeOf(object, "object").noLoop("a task"));
        } else {
            QueuedCall.post(affinity, new PostedTask(task, null, onRefused), null, false);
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
        return ToolkitLoop.create(name, post, isLoopThread, clock, false);
    }

    @Override
    public <A> A companion(SignalObject object, Supplier<A> create, Consumer<A> close) {
        return SignalObject.nodeOf(object, "object").dependents().companion(create, close);
    }

    @Override
    public List<ConnectionInfo> connections(List<SignalObject> objects, List<? extends Connectable<?>> signals) {
        return LinkInfo.of(objects, signals);
    }

    @Override
    public @Nullable String nameOf(Connectable<?> signal) {
        return signal.name;
    }

    @Override
    public @Nullable SignalObject ownerOf(Connectable<?> signal) {
        return signal.ownerObject();
    }
}
