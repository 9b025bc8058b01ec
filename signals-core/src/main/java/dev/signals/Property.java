package dev.signals;

import dev.signals.engine.state.Batch;
import dev.signals.engine.state.ChangePairs;
import dev.signals.engine.state.Cleanups;
import dev.signals.engine.state.ComputedNode;
import dev.signals.engine.state.EffectNode;
import dev.signals.engine.state.ThreadContext;
import dev.signals.engine.state.ValueNode;
import dev.signals.internal.Checks;
import dev.signals.spi.StateAccess;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A value that others can read and observe, but not set. It is either a {@link MutableProperty}, which its class keeps
 * private and exposes as this type, or is {@linkplain #computed computed} from other properties:
 *
 * <pre>{@code
 * MutableProperty<Integer> price = new MutableProperty<>(5);
 * MutableProperty<Integer> count = new MutableProperty<>(2);
 * Property<Integer> total = Property.computed(() -> price.get() * count.get());
 *
 * total.observe(System.out::println); // Prints 10.
 * Property.batch(() -> {
 *     price.set(7);
 *     count.set(3);
 * }); // Prints 21, and never 14.
 * }</pre>
 *
 * <p>Any thread may call every method. Values are compared with {@code equals}, and should be immutable.
 */
public abstract class Property<T extends @Nullable Object> {
    // Methods that hand out a T are @NullUnmarked. With a null-marked T, Kotlin compiles some callers to code that
    // throws VerifyError.

    Property() {}

    abstract ValueNode node();

    /**
     * A property whose value is the result of {@code function}. Its inputs are the properties that the function read in
     * its last run. The function first runs when the property is read or observed, and again only if an input has changed.
     *
     * <p>The function runs on the thread that reads the property or, while that is observed, on the one that sets an
     * input. Each run sees all properties as they were at one moment. Racing threads may each run it, so it must be pure.
     * Its exception is kept, and thrown by {@link #get} until an input changes. If it sets a property or reads its own,
     * that exception is an {@link IllegalStateException}.
     */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull Property<T> computed(@NonNull Supplier<? extends T> function) {
        return new ComputedProperty<>(new ComputedNode(null, Checks.notNull(function, "function"), null));
    }

    /**
     * Like {@link #computed(Supplier)}, with {@code owner} as the sender of {@link #changed}. The owner can block that
     * signal, and ends its connections by closing; the value stays up to date in both cases.
     */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull Property<T> computed(
            @NonNull SignalObject owner, @NonNull Supplier<? extends T> function) {
        return new ComputedProperty<>(
                new ComputedNode(SignalObject.nodeOf(owner, "owner"), Checks.notNull(function, "function"), null));
    }

    /**
     * Like {@link #computed(Supplier)}, but a result is no change if {@code same} accepts the last one and it, in that order.
     * That test replaces {@code equals} for the property's listeners and dependants too. It must be pure.
     */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull Property<T> computedWithEquality(
            @NonNull Supplier<? extends T> function, @NonNull BiPredicate<? super T, ? super T> same) {
        return new ComputedProperty<>(
                new ComputedNode(null, Checks.notNull(function, "function"), Checks.notNull(same, "same")));
    }

    /** Like {@link #computedWithEquality(Supplier, BiPredicate)}, with an owner as in {@link #computed(SignalObject, Supplier)}. */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull Property<T> computedWithEquality(
            @NonNull SignalObject owner,
            @NonNull Supplier<? extends T> function,
            @NonNull BiPredicate<? super T, ? super T> same) {
        return new ComputedProperty<>(new ComputedNode(
                SignalObject.nodeOf(owner, "owner"),
                Checks.notNull(function, "function"),
                Checks.notNull(same, "same")));
    }

    /**
     * A property whose value lives outside this library, such as a preference or a component's state. It is never stale:
     * each read calls {@code read} on the reading thread, also through computeds. One run of a computed or an effect calls it once.
     *
     * <p>{@code subscribe} is called when something comes to observe the property, however indirectly, and its result is closed
     * when nothing does any more. The two alternate, and run on the thread that caused them, under no lock. The source must
     * run the {@code Runnable} after each change. Any thread may do so; it calls the listeners, and throws what a set would.
     * If {@code subscribe} throws, the call that caused it throws, and it is tried again when a listener next reads the property.
     */
    @NullUnmarked
    public static <T extends @Nullable Object> @NonNull Property<T> from(
            @NonNull Supplier<? extends T> read,
            @NonNull Function<@NonNull Runnable, ? extends @NonNull AutoCloseable> subscribe) {
        return new ComputedProperty<>(
                ComputedNode.outside(Checks.notNull(read, "read"), Checks.notNull(subscribe, "subscribe")));
    }

    /**
     * Runs {@code block} on this thread, and makes all its sets take effect together when the outermost batch ends, even
     * if it throws. Until then only this thread sees them, through computeds too. Listeners run before this method returns,
     * once for each property that ends with another value. Plain signals emitted inside are not held back.
     *
     * <p>If another thread writes one of the properties first, a {@code set} overwrites that value and an {@code update}
     * runs its function again. The block never runs twice.
     */
    public static void batch(Runnable block) {
        Batch.run(Checks.notNull(block, "block"));
    }

    /** Runs {@code block} on this thread. What it reads does not become an input of the running computed or effect. */
    @NullUnmarked
    public static <T extends @Nullable Object> T untracked(@NonNull Supplier<? extends T> block) {
        return ThreadContext.untracked(Checks.notNull(block, "block"));
    }

    /**
     * Runs {@code action} now, and again whenever a property that it read has changed, until it is disconnected. The
     * threads, the order and the failures are those of {@link #observe(Slot)}.
     *
     * <p>Each run sees all properties as they were at one moment, and its own sets. Those take effect at once, but their
     * listeners run after the action has returned. What a slot reads because the action emits or closes something is no input.
     */
    public static Connection effect(Runnable action) {
        return EffectNode.start(null, Checks.notNull(action, "action"));
    }

    /** Like {@link #effect(Runnable)}, but on the receiver's loop, as with {@link #observe(SignalObject, Slot)}. */
    public static Connection effect(SignalObject receiver, Runnable action) {
        return EffectNode.start(new ReceiverSignal(receiver, "effect").receiver(), Checks.notNull(action, "action"));
    }

    /**
     * Has {@code action} closed before the next call of the running effect or observer, or when that ends. The actions of a
     * call run once each, last first, untracked, and never during a call; one that throws does not stop the others. At the end
     * they run on the thread that ends the listener, or after its call if one is running.
     *
     * @throws IllegalStateException unless the code of an effect or an observer is running
     */
    public static void onCleanup(AutoCloseable action) {
        Cleanups.add(Checks.notNull(action, "action"));
    }

    /**
     * An object for the running call of an effect or an observer, which closes just before that call's {@linkplain #onCleanup
     * clean-ups}. Use it as the receiver or parent of what the call starts. It is a child of the listener's receiver; with no
     * receiver, it is on the calling thread's loop, if there is one.
     *
     * @throws IllegalStateException unless the code of an effect or an observer is running
     */
    public static SignalObject effectOwner() {
        return (SignalObject) Cleanups.owner(receiver -> newOwner(SignalObject.objectOf(receiver)));
    }

    private static SignalObject newOwner(@Nullable SignalObject receiver) {
        try {
            return receiver == null ? new EffectOwner() : new EffectOwner(receiver);
        } catch (IllegalStateException closed) {
            return new EffectOwner(); // The listener is ending with its receiver, and closes this after the call.
        }
    }

    private static final class EffectOwner extends SignalObject implements StateAccess.EffectOwner {
        EffectOwner() {}

        EffectOwner(SignalObject parent) {
            super(parent);
        }
    }

    /**
     * The present value, which reflects every set that finished before this call. That holds on any thread, and after the
     * owner has closed. Inside a computed or an effect, it is the value at that run's moment, and the property becomes an
     * input. A computed may run its function here, and throws what that threw; it never waits for another thread's run.
     */
    @NullUnmarked
    public abstract T get();

    /**
     * Emitted with the new value when the value changes, by the thread that changed it. No connection gets a value after a
     * newer one: when a slot or another thread sets the property during an emit, older values may be skipped, and the
     * thread that is emitting emits the newest. It is silent while the owner is blocked or closed.
     *
     * <p>Its {@code connectionCount()} includes the observers made by {@link #observe}.
     */
    @NullUnmarked
    public abstract @NonNull Signal<T> changed();

    /** A {@linkplain #computed(Supplier) computed} that applies {@code function} to this property's value. It has no owner. */
    @NullUnmarked
    @kotlin.internal.LowPriorityInOverloadResolution // Kotlin prefers its null-safe form, if that is imported.
    public final <R extends @Nullable Object> @NonNull Property<R> map(
            @NonNull Function<? super T, ? extends R> function) {
        return new ComputedProperty<R>(new ComputedNode(null, node(), Checks.notNull(function, "function")));
    }

    /**
     * Calls {@code slot} with the present value, on this thread, and then with each new one, inside the set. Calls never
     * overlap, and the last one has the final value. When threads race, one setter may make the call for another, and
     * values may be skipped. Inside a batch, the first call is made when the batch ends.
     *
     * <p>It lasts until it is disconnected, whatever happens to the property's owner. If the first call throws, so does
     * this method, and no observer is left. Later exceptions, and a computed's failures, are thrown by the set.
     */
    @NullUnmarked
    public final @NonNull Connection observe(@NonNull Slot<? super T> slot) {
        return node().observe(null, untyped(slot), slot);
    }

    /**
     * Like {@link #observe(Slot)}, but on the receiver's loop: directly if the caller or the setter is there, and queued
     * otherwise. A slow loop gets only the latest value, and never holds up a setter. What a queued call throws goes to
     * the loop's error handler. It ends when the receiver closes.
     */
    @NullUnmarked
    public final @NonNull Connection observe(@NonNull SignalObject receiver, @NonNull Slot<? super T> slot) {
        return node().observe(new ReceiverSignal(receiver, "observe").receiver(), untyped(slot), slot);
    }

    /**
     * Like {@link #observe(Slot)}, but it is first called at a change, with the value that it last saw and the new one. The
     * value that it starts from is read now, so this throws if the property has failed.
     */
    @NullUnmarked
    public final @NonNull Connection observeChanges(@NonNull Slot2<? super T, ? super T> oldAndNew) {
        return node().observe(null, changesFor(oldAndNew), oldAndNew);
    }

    /** Like {@link #observeChanges(Slot2)}, but on the receiver's loop, as with {@link #observe(SignalObject, Slot)}. */
    @NullUnmarked
    public final @NonNull Connection observeChanges(
            @NonNull SignalObject receiver, @NonNull Slot2<? super T, ? super T> oldAndNew) {
        return node().observe(new ReceiverSignal(receiver, "observe").receiver(), changesFor(oldAndNew), oldAndNew);
    }

    @SuppressWarnings("unchecked")
    private Slot<@Nullable Object> changesFor(Slot2<?, ?> oldAndNew) {
        return new ChangePairs(
                node(), (Slot2<@Nullable Object, @Nullable Object>) Checks.notNull(oldAndNew, "oldAndNew"));
    }

    /** Shows the present value. Reading it does not make the property an input. */
    @Override
    public String toString() {
        try {
            return untracked(() -> "Property(" + get() + ")");
        } catch (Exception failure) {
            return "Property(failed: " + failure + ")";
        }
    }

    @SuppressWarnings("unchecked")
    private static Slot<@Nullable Object> untyped(Slot<?> slot) {
        return (Slot<@Nullable Object>) Checks.notNull(slot, "slot");
    }
}
