package dev.signals.interop;

import static dev.signals.interop.Arguments.notNull;

import dev.signals.Args0;
import dev.signals.Args2;
import dev.signals.Args3;
import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.Emitter;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SenderClosedException;
import dev.signals.Signal;
import dev.signals.Signal0;
import dev.signals.Signal2;
import dev.signals.Signal3;
import dev.signals.SignalObject;
import dev.signals.Slot3;
import dev.signals.Source;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * Signals with the JDK's own types: lambdas on executors, futures, publishers and listeners.
 *
 * <pre>{@code
 * Signals.connect(saved, executor, name -> index(name));
 * CompletableFuture<String> nextSave = Signals.next(saved);
 * }</pre>
 *
 * <p>Any thread may call these methods, and only {@link #drainAndClose} blocks it. Those that take a {@link Source} or an {@link Emitter} serve
 * every arity, with the arguments packed as {@link Args0}, {@link Args2} or {@link Args3}. A future completes on the
 * thread that brings its outcome; {@link #deliver} takes that to a loop.
 */
public final class Signals {
    private static final ConnectOptions DIRECT = ConnectOptions.of(ConnectionType.DIRECT);
    private static final ConnectOptions QUEUED = ConnectOptions.of(ConnectionType.QUEUED);

    private Signals() {}

    /** Connects a slot that runs on the emitting thread, until it is disconnected or the sender closes. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal<T> signal, @NonNull Consumer<? super T> slot) {
        return connect(signal, DIRECT, slot);
    }

    /**
     * Connects a slot that runs on the emitting thread, with options; see
     * {@link #connect(Signal, Executor, ConnectOptions, Consumer)} for {@code unique}.
     *
     * @throws IllegalArgumentException if the options queue, which needs an executor, or are weak
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal<T> signal, @NonNull ConnectOptions options, @NonNull Consumer<? super T> slot) {
        return PlainSlot.connect(signal, null, options, slot, notNull(slot, "slot")::accept);
    }

    /**
     * Connects a queued slot that runs on {@code executor}, one call at a time and in order. It lasts until it is
     * disconnected, which cancels its queued calls, or the sender closes.
     *
     * <p>A {@link Loop} is used as it is. On any other executor each connection has a lane of its own, so slots run side
     * by side on a pool; what the slot throws, and each call that the executor rejects, goes to the thread's
     * uncaught-exception handler. For an error handler, or one order across connections, pass a {@link Loop#serial}.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal<T> signal, @NonNull Executor executor, @NonNull Consumer<? super T> slot) {
        return connect(signal, executor, QUEUED, slot);
    }

    /** Does {@link #connect(Signal, Executor, ConnectOptions, Consumer)} with the plain options of a type. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal<T> signal,
            @NonNull Executor executor,
            @NonNull ConnectionType type,
            @NonNull Consumer<? super T> slot) {
        return connect(signal, executor, ConnectOptions.of(type), slot);
    }

    /**
     * Like {@link #connect(Signal, Executor, Consumer)}, with a type and options. {@code AUTO} is direct only on an
     * executor that is the current {@link Loop}, and {@code DIRECT} passes the executor by. {@code unique} refuses an
     * equal slot on the same executor, or with a key any connection of the signal that has that key.
     *
     * @throws IllegalArgumentException if the options are weak, which needs a receiver; or if {@code unique} with no key
     *     would have to compare two different lambda objects, which may or may not stand for one method
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal<T> signal,
            @NonNull Executor executor,
            @NonNull ConnectOptions options,
            @NonNull Consumer<? super T> slot) {
        return PlainSlot.connect(signal, notNull(executor, "executor"), options, slot, notNull(slot, "slot")::accept);
    }

    /** {@link #connect(Signal, Consumer)} for no argument. */
    public static Connection connect(Signal0 signal, Runnable slot) {
        return connect(signal, DIRECT, slot);
    }

    /** {@link #connect(Signal, ConnectOptions, Consumer)} for no argument. */
    public static Connection connect(Signal0 signal, ConnectOptions options, Runnable slot) {
        return PlainSlot.connect(signal, null, options, slot, none -> slot.run());
    }

    /** {@link #connect(Signal, Executor, Consumer)} for no argument. */
    public static Connection connect(Signal0 signal, Executor executor, Runnable slot) {
        return connect(signal, executor, QUEUED, slot);
    }

    /** {@link #connect(Signal, Executor, ConnectionType, Consumer)} for no argument. */
    public static Connection connect(Signal0 signal, Executor executor, ConnectionType type, Runnable slot) {
        return connect(signal, executor, ConnectOptions.of(type), slot);
    }

    /** {@link #connect(Signal, Executor, ConnectOptions, Consumer)} for no argument. */
    public static Connection connect(Signal0 signal, Executor executor, ConnectOptions options, Runnable slot) {
        return PlainSlot.connect(signal, notNull(executor, "executor"), options, slot, none -> slot.run());
    }

    /** {@link #connect(Signal, Consumer)} for two arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal2<A, B> signal, @NonNull BiConsumer<? super A, ? super B> slot) {
        return connect(signal, DIRECT, slot);
    }

    /** {@link #connect(Signal, ConnectOptions, Consumer)} for two arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal2<A, B> signal,
            @NonNull ConnectOptions options,
            @NonNull BiConsumer<? super A, ? super B> slot) {
        return PlainSlot.connect(signal, null, options, slot, args -> slot.accept(args.first(), args.second()));
    }

    /** {@link #connect(Signal, Executor, Consumer)} for two arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal2<A, B> signal, @NonNull Executor executor, @NonNull BiConsumer<? super A, ? super B> slot) {
        return connect(signal, executor, QUEUED, slot);
    }

    /** {@link #connect(Signal, Executor, ConnectionType, Consumer)} for two arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal2<A, B> signal,
            @NonNull Executor executor,
            @NonNull ConnectionType type,
            @NonNull BiConsumer<? super A, ? super B> slot) {
        return connect(signal, executor, ConnectOptions.of(type), slot);
    }

    /** {@link #connect(Signal, Executor, ConnectOptions, Consumer)} for two arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object> @NonNull Connection connect(
            @NonNull Signal2<A, B> signal,
            @NonNull Executor executor,
            @NonNull ConnectOptions options,
            @NonNull BiConsumer<? super A, ? super B> slot) {
        return PlainSlot.connect(
                signal, notNull(executor, "executor"), options, slot, args -> slot.accept(args.first(), args.second()));
    }

    /** {@link #connect(Signal, Executor, Consumer)} for three arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> @NonNull
            Connection connect(
                    @NonNull Signal3<A, B, C> signal,
                    @NonNull Executor executor,
                    @NonNull Slot3<? super A, ? super B, ? super C> slot) {
        return connect(signal, executor, QUEUED, slot);
    }

    /** {@link #connect(Signal, Executor, ConnectionType, Consumer)} for three arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> @NonNull
            Connection connect(
                    @NonNull Signal3<A, B, C> signal,
                    @NonNull Executor executor,
                    @NonNull ConnectionType type,
                    @NonNull Slot3<? super A, ? super B, ? super C> slot) {
        return connect(signal, executor, ConnectOptions.of(type), slot);
    }

    /** {@link #connect(Signal, Executor, ConnectOptions, Consumer)} for three arguments. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> @NonNull
            Connection connect(
                    @NonNull Signal3<A, B, C> signal,
                    @NonNull Executor executor,
                    @NonNull ConnectOptions options,
                    @NonNull Slot3<? super A, ? super B, ? super C> slot) {
        return PlainSlot.connect(
                signal,
                notNull(executor, "executor"),
                options,
                slot,
                args -> slot.accept(args.first(), args.second(), args.third()));
    }

    /**
     * Cuts every connection that this class made from {@code signal} to an equal slot, on any executor, and returns
     * whether there was one. As with {@code removeListener}, keep the slot in a variable: a method reference written again
     * is another object, so it does not compile here.
     */
    public static boolean disconnect(Source<?, ?> signal, Object slot) {
        return PlainSlot.disconnect(signal, notNull(slot, "slot"));
    }

    /**
     * Connects at once, and completes with the signal's next value, on the emitting thread. It fails with
     * {@link SenderClosedException} if the sender closes first or has closed. However the future ends, by {@code cancel}
     * and {@code orTimeout} too, it disconnects; a {@code get} that times out leaves the future as it is.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull CompletableFuture<T> next(@NonNull Source<T, ?> signal) {
        return next(signal, value -> true);
    }

    /**
     * Like {@link #next(Source)}, for the first value that passes {@code test}. The test runs on the emitting thread, and
     * what it throws fails the future.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull CompletableFuture<T> next(
            @NonNull Source<T, ?> signal, @NonNull Predicate<? super T> test) {
        return NextValue.of(signal, notNull(test, "test"));
    }

    /**
     * Does {@link #next(Source)} and then runs {@code trigger} on the calling thread, so that even an instant reply is
     * seen. If the trigger throws, this disconnects and throws the same.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull CompletableFuture<T> nextAfter(
            @NonNull Source<T, ?> signal, @NonNull Runnable trigger) {
        return nextAfter(signal, trigger, value -> true);
    }

    /** Like {@link #nextAfter(Source, Runnable)}, for the first value that passes {@code test}. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull CompletableFuture<T> nextAfter(
            @NonNull Source<T, ?> signal, @NonNull Runnable trigger, @NonNull Predicate<? super T> test) {
        notNull(trigger, "trigger");
        CompletableFuture<T> next = next(signal, test);
        try {
            trigger.run();
        } catch (Throwable failure) {
            next.cancel(false);
            throw failure;
        }
        return next;
    }

    /**
     * Does {@link MutableSignal#emit} without blocking, so it may target the caller's own loop. The future completes when
     * each blocking-queued slot has finished and each full queue has made room, or fails with what the emit would throw.
     * Cancelling it or timing it out withdraws a call that has not started and skips the remaining slots, before any
     * stage that depends on the future runs.
     *
     * <p>Slots before the first wait run in this call. After a wait, slots that are direct on the caller's loop run there;
     * with no such loop, direct slots run on the thread where the wait ended.
     */
    public static <T extends @Nullable Object> CompletableFuture<@Nullable Void> emitAsync(Emitter<T> signal, T value) {
        return EngineAccess.engine().emit(signal, value).toFuture();
    }

    /** {@link #emitAsync(Emitter, Object)} for no argument. */
    public static CompletableFuture<@Nullable Void> emitAsync(MutableSignal0 signal) {
        return emitAsync(signal, Args0.INSTANCE);
    }

    /** {@link #emitAsync(Emitter, Object)} for two arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object> CompletableFuture<@Nullable Void> emitAsync(
            MutableSignal2<A, B> signal, A first, B second) {
        return emitAsync(signal, new Args2<>(first, second));
    }

    /** {@link #emitAsync(Emitter, Object)} for three arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
            CompletableFuture<@Nullable Void> emitAsync(MutableSignal3<A, B, C> signal, A first, B second, C third) {
        return emitAsync(signal, new Args3<>(first, second, third));
    }

    /** Does {@link MutableQuery#askAll} in the manner of {@link #emitAsync(Emitter, Object)}. */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object, R extends @Nullable Object> @NonNull
            CompletableFuture<List<R>> askAllAsync(@NonNull MutableQuery<T, R> query, T value) {
        return EngineAccess.engine().ask(query, value, null).toFuture();
    }

    /** Does {@link MutableQuery#askLast} in the manner of {@link #emitAsync(Emitter, Object)}. */
    public static <T extends @Nullable Object, R extends @Nullable Object> CompletableFuture<@Nullable R> askLastAsync(
            MutableQuery<T, R> query, T value) {
        return Futures.last(EngineAccess.engine().ask(query, value, null));
    }

    /** Does {@link MutableQuery#askFirst} in the manner of {@link #emitAsync(Emitter, Object)}. */
    public static <T extends @Nullable Object, R extends @Nullable Object> CompletableFuture<@Nullable R> askFirstAsync(
            MutableQuery<T, R> query, T value, Predicate<? super R> test) {
        return Futures.last(EngineAccess.engine().ask(query, value, notNull(test, "test")));
    }

    /**
     * Does {@link SignalObject#invokeAndWait(Supplier)} in the manner of {@link #emitAsync(Emitter, Object)}: the function
     * is always queued, and the future fails with {@link DeliveryException} if the object or its loop closes first.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <R extends @Nullable Object> @NonNull CompletableFuture<R> invokeAsync(
            @NonNull SignalObject object, @NonNull Supplier<? extends R> function) {
        return EngineAccess.engine().<R>invoke(object, null, function).toFuture();
    }

    /**
     * Stops new calls to an object and its descendants, waits until they have run the calls that they have accepted, and closes
     * them on their loop. What a debounce or a throttle holds is delivered at once, and so is the value of an emit that waits
     * for room. Suspending slots in the objects' scopes are waited for too.
     *
     * <p>The calls that an accepted call queues for these objects run too. Any other value that is emitted meanwhile is counted
     * by its connection, and given to {@link ConnectOptions#onDropped}, and any other {@code invokeLater} does nothing. Direct
     * calls on the objects' own loop still run. An object with no loop closes at once.
     *
     * <p>If time runs out, the objects close on the calling thread, and a slot that is running runs on. The calls that are
     * left are counted and dropped, and the error handler gets one {@link DeliveryException} with their number.
     *
     * @return false if time ran out, or if a stopped loop or a {@code close()} cancelled a call; true for an object that was
     *     closed already
     * @throws DeadlockException on the object's own loop, where nothing is changed, or if one of its slots waits for the caller
     * @throws DeliveryException if the caller is interrupted. A drain that has begun goes on, and still closes the object
     */
    public static boolean drainAndClose(SignalObject object, Duration timeout) {
        return EngineAccess.engine().drainAndCloseBlocking(object, timeout);
    }

    /**
     * Queues a stage's result or failure to {@code receiver}, on the loop that it has by then. Neither function runs if
     * the receiver closes or the connection is cut first; that does not cancel the stage. A failure comes without its
     * {@code CompletionException} wrapper. They run in the context that was carried from this call. What either
     * throws goes to the loop's error handler.
     *
     * @throws DeliveryException if the receiver has no loop
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> @NonNull Connection deliver(
            @NonNull CompletionStage<T> stage,
            @NonNull SignalObject receiver,
            @NonNull Consumer<? super T> onResult,
            @NonNull Consumer<? super Throwable> onFailure) {
        return Futures.deliver(
                notNull(stage, "stage"),
                notNull(receiver, "receiver"),
                notNull(onResult, "onResult"),
                notNull(onFailure, "onFailure"));
    }

    /**
     * The signal as a publisher. Each subscriber is connected before its {@code onSubscribe}, and has a buffer that holds
     * values until it asks for them. It is called on the thread that emits, requests or closes. It completes after its
     * buffer when the sender closes; cancelling disconnects. A null value ends it with a {@link NullPointerException}.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> Flow.@NonNull Publisher<T> toPublisher(@NonNull Source<T, ?> signal) {
        return toPublisher(signal, QUEUED);
    }

    /**
     * Like {@link #toPublisher(Source)}, with options for each subscriber's buffer. With {@code BLOCKING_QUEUED} an emit
     * waits for demand and for {@code onNext}.
     *
     * @throws IllegalArgumentException if the options are direct or weak, or contradict each other
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> Flow.@NonNull Publisher<T> toPublisher(
            @NonNull Source<T, ?> signal, @NonNull ConnectOptions options) {
        return SignalSubscription.publisher(notNull(signal, "signal"), options, null);
    }

    /**
     * Like {@link #toPublisher(Source, ConnectOptions)}, but after {@code onSubscribe} subscribers are called on
     * {@code executor}. If that rejects the work, they get a {@link DeliveryException}.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object> Flow.@NonNull Publisher<T> toPublisher(
            @NonNull Source<T, ?> signal, @NonNull Executor executor, @NonNull ConnectOptions options) {
        return SignalSubscription.publisher(notNull(signal, "signal"), options, notNull(executor, "executor"));
    }

    /**
     * A subscriber, for one subscription, that emits each item as {@link #emitAsync(Emitter, Object)} does and only then
     * asks for the next. So blocking-queued slots and connections bounded with {@code WAIT} hold the publisher back, and no
     * thread blocks. It cancels when the signal's owner closes or an emit fails. That failure, and the publisher's, go to
     * the error handler of the owner's loop, else to the thread's uncaught-exception handler.
     */
    public static <T> Flow.Subscriber<T> toSubscriber(Emitter<? super T> signal) {
        return EmittingSubscriber.reporting(signal);
    }

    /**
     * Subscribes to {@code publisher} as {@link #toSubscriber} does, but gives the outcome to a future. It completes after
     * the last emit, or fails with the publisher's error, an emit's, or {@link SenderClosedException} if the signal's
     * owner closes. Cancelling it cancels the subscription.
     */
    public static <T> CompletableFuture<@Nullable Void> emitAll(
            Emitter<? super T> signal, Flow.Publisher<T> publisher) {
        return EmittingSubscriber.emitAll(signal, notNull(publisher, "publisher"));
    }

    /**
     * A signal fed by a listener, which is added at the first connection and removed after the last, on the thread that
     * connects or disconnects. If adding throws, that connect fails with it.
     *
     * @param listener called once, to make the listener from a function that emits: {@code emit -> emit::accept}
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object, L> @NonNull Signal<T> fromListener(
            @NonNull Consumer<L> add, @NonNull Consumer<L> remove, @NonNull Function<Consumer<T>, L> listener) {
        return feed(new MutableSignal<>(), add, remove, listener);
    }

    /**
     * Like {@link #fromListener(Consumer, Consumer, Function)}, for a signal of {@code owner}, whose closing removes the
     * listener too.
     */
    @NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
    public static <T extends @Nullable Object, L> @NonNull Signal<T> fromListener(
            @NonNull SignalObject owner,
            @NonNull Consumer<L> add,
            @NonNull Consumer<L> remove,
            @NonNull Function<Consumer<T>, L> listener) {
        return feed(new MutableSignal<>(owner), add, remove, listener);
    }

    private static <T extends @Nullable Object, L> Signal<T> feed(
            MutableSignal<T> signal, Consumer<L> add, Consumer<L> remove, Function<Consumer<T>, L> listener) {
        notNull(add, "add");
        notNull(remove, "remove");
        L made = notNull(notNull(listener, "listener").apply(signal::emit), "the result of listener");
        signal.whileConnected(() -> add.accept(made), () -> remove.accept(made));
        return signal;
    }
}
