package dev.signals.spi;

import dev.signals.ConnectOptions;
import dev.signals.Connectable;
import dev.signals.Connection;
import dev.signals.Emitter;
import dev.signals.LoopThread;
import dev.signals.MutableQuery;
import dev.signals.Query;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.Source;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What adapters need of the engine beyond its API. Values are packed: one {@code T} for any arity.
 *
 * <p>A {@code slot} parameter of type {@code Object} stands for the user's slot. It is compared with {@code equals} for
 * {@code unique} and {@code disconnect}, and named by its class, or by {@code toString} if it is {@link Named}.
 */
public abstract class Engine {
    /** This library's version. It is a constant, so an adapter's compiler copies it into the adapter. */
    public static final String VERSION = "0.3.0";

    private static volatile @Nullable Engine instance;

    /** For the one implementation, which so makes itself known. */
    @SuppressWarnings({"this-escape", "StaticAssignmentInConstructor"})
    protected Engine() {
        if (instance != null) {
            throw new IllegalStateException("There is one engine: use Engine.instance()");
        }
        instance = this;
    }

    /**
     * The engine, for the adapter {@code artifact} that was built with the given {@link #VERSION}. This package changes
     * from one version to the next, so an adapter works only with the core of its own version. Every later version must
     * keep this signature.
     *
     * @throws LinkageError if the versions differ
     */
    public static Engine forAdapter(String artifact, String version) {
        if (!VERSION.equals(version)) {
            throw mixedVersions(artifact, version);
        }
        return instance();
    }

    /**
     * Always throws. The adapters of 0.1.0 call this before any other part of the engine.
     *
     * @deprecated use {@link #forAdapter} or {@link #instance}
     */
    @Deprecated
    @SuppressWarnings("DoNotCallSuggester")
    public static Engine get() {
        throw mixedVersions("signals-coroutines or signals-java-interop", "0.1.0");
    }

    private static LinkageError mixedVersions(String artifact, String version) {
        return new LinkageError(artifact + " " + version + " cannot run on signals-core " + VERSION
                + ". Use one version of all the Signals libraries, for example by importing dev.signals:signals-bom");
    }

    /** The engine, for the packages of signals-core itself. */
    public static Engine instance() {
        if (instance == null) {
            try {
                // Its static initialiser creates the engine. A shrinker follows this call only with a literal name.
                Class.forName("dev.signals.Connectable");
            } catch (ClassNotFoundException e) {
                throw new AssertionError(e);
            }
        }
        return Objects.requireNonNull(instance);
    }

    /** Starts an emit, running slots until the first wait. */
    public abstract <T extends @Nullable Object> Pending<@Nullable Void> emit(Emitter<T> signal, T value);

    /** Does a plain blocking emit. */
    public abstract <T extends @Nullable Object> void emitBlocking(Emitter<T> signal, T value);

    /** Starts to ask. The result is every answer, or with a {@code test} only the first that passes. */
    public abstract <T extends @Nullable Object, R extends @Nullable Object> Pending<List<R>> ask(
            MutableQuery<T, R> query, T value, @Nullable Predicate<? super R> test);

    /** Starts {@link SignalObject#invokeAndWait}. */
    public abstract <R extends @Nullable Object> Pending<R> invoke(
            SignalObject object, @Nullable Duration timeout, Supplier<? extends R> function);

    /** Starts {@link Connection#disconnectAndWait}, which does not wait for {@code within}. */
    public abstract Pending<@Nullable Void> disconnectAndWait(Connection connection, @Nullable Turn<?> within);

    /**
     * Prepares {@code Signals.drainAndClose}, which starts at the first {@link Pending#advance}. If it is cancelled, the object
     * still closes once its calls have run.
     *
     * @param within the call that the caller is part of, which it must not wait for
     */
    public abstract Pending<Boolean> drainAndClose(SignalObject object, Duration timeout, @Nullable Turn<?> within);

    /** Does {@code Signals.drainAndClose}. */
    public abstract boolean drainAndCloseBlocking(SignalObject object, Duration timeout);

    /** Starts {@link EventLoop#close}. */
    public abstract Pending<@Nullable Void> close(EventLoop loop);

    /** Starts {@link LoopThread#join}. */
    public abstract Pending<@Nullable Void> join(LoopThread thread);

    /** Does {@link Source#forwardTo} for any receiver, with {@code repack} making the target's value from the signal's. */
    public abstract Connection forward(
            Connectable<?> signal,
            SignalObject receiver,
            ConnectOptions options,
            Connectable<?> target,
            UnaryOperator<@Nullable Object> repack);

    /**
     * Connects a slot of the packed value.
     *
     * @param receiver null for a direct connection with none
     * @param onEnd runs once, on the thread that ends or refuses the connection; calls queued before may still arrive
     */
    public abstract <T extends @Nullable Object> Connection connect(
            Source<T, ?> signal,
            @Nullable SignalObject receiver,
            ConnectOptions options,
            Object slot,
            Slot<? super T> body,
            @Nullable Runnable onEnd);

    /**
     * Connects a direct slot with no options, at the least cost. Its connection cannot be waited for.
     *
     * @param onEnd runs once, on the thread that ends or refuses the connection
     */
    public abstract <T extends @Nullable Object> Connection listen(
            Source<T, ?> signal, Object slot, Slot<? super T> body, Runnable onEnd);

    /** A future that runs {@code withdraw} before anybody can see it complete. That may run more than once. */
    public abstract <T extends @Nullable Object> CompletableFuture<T> newFuture(Runnable withdraw);

    /**
     * Connects a slot that runs on an executor and has no receiver of the user's. A {@link Loop} is used as it is; any
     * other executor gets a lane of its own, on which {@code AUTO} means {@code QUEUED}. {@code weak} is refused.
     *
     * @param executor null for a direct connection
     * @param isSameSlot for {@code unique} with no key, is shown the slot as given of each of the signal's connections
     */
    public abstract <T extends @Nullable Object> Connection connectOn(
            Source<T, ?> signal,
            @Nullable Executor executor,
            ConnectOptions options,
            Object slot,
            Slot<? super T> body,
            Predicate<Object> isSameSlot);

    /** Ends the connections to a receiver, or to any for null, whose slot as given matches; returns whether there was one. */
    public abstract boolean disconnect(Connectable<?> signal, @Nullable SignalObject receiver, Predicate<Object> slot);

    /** Connects an inbox. {@code AUTO} means {@code QUEUED}; {@code DIRECT} and {@code weak} are refused. */
    public abstract <T extends @Nullable Object> Inbox<T> subscribe(
            Source<T, ?> signal, ConnectOptions options, Object slot, Inbox.Reader reader);

    /** Connects an inbox that answers. {@code AUTO} means {@code BLOCKING_QUEUED}. */
    public abstract <T extends @Nullable Object, R extends @Nullable Object> Inbox<Question<T, R>> subscribe(
            Query<T, R> query, ConnectOptions options, Object slot, Inbox.Reader reader);

    /** The {@link Turn} that the calling thread is working for. An adapter sets it, so that a blocking wait can name it. */
    public abstract ThreadLocal<@Nullable Object> currentTurn();

    /** Captures the calling thread's context, in the form of {@link Turn#context}; null if none is carried. */
    public abstract @Nullable Supplier<Runnable> captureContext();

    /** Whether a disconnect may run a user's {@code stop}: the signal has a {@code whileConnected} pair, or is a view of one that has. */
    public abstract boolean isLazy(Connectable<?> signal);

    /** Posts a task past the loop's limit. If it will never run, now or after a discard, {@code onRefused} does. */
    public abstract void post(Loop loop, Runnable task, Consumer<DeliveryException> onRefused);

    /** The same for an object's loop, in order with its calls and following its moves, even once the object has closed. */
    public abstract void post(SignalObject object, Runnable task, Consumer<DeliveryException> onRefused);

    /** Gives a failure to a loop's error handler, or with no loop to the thread's uncaught-exception handler. */
    public abstract void report(@Nullable Loop loop, Throwable failure, Object source);

    /** Like {@link Loop#of}, with a clock, and giving way as {@link Loop#current} to a loop that users made for the thread. */
    public abstract Loop hostedLoop(String name, Executor post, BooleanSupplier isLoopThread, LoopClock clock);

    /** The one companion of an object, made at the first call under a lock. {@code close} runs once, when the object has closed. */
    public abstract <A> A companion(SignalObject object, Supplier<A> create, Consumer<A> close);

    /** The connections from and to these objects, and from these further signals, each once. */
    public abstract List<ConnectionInfo> connections(
            List<SignalObject> objects, List<? extends Connectable<?>> signals);

    /** The name that the signal was given, if any. */
    public abstract @Nullable String nameOf(Connectable<?> signal);

    /** The signal's owner. */
    public abstract @Nullable SignalObject ownerOf(Connectable<?> signal);
}
