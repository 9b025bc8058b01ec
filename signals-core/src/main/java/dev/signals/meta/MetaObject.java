package dev.signals.meta;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.SignalObject;
import dev.signals.internal.Checks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Qt's string-based half: it describes a class, and connects, invokes, reads and writes by name.
 *
 * <p>Slots are the methods marked {@link Invokable}. Signals and properties are found by the name of their field or
 * accessor. A signature is a bare name, or a name with parameter types in Java's or Kotlin's spelling. A wrong name, a
 * mismatch, an ambiguity, or a member that its module does not open throws {@link IllegalArgumentException} at once,
 * and nothing is done. What a slot throws comes out as it is, even a checked exception.
 *
 * <p>Any thread may call any method. Only {@link #invokeAndWait} waits, apart from what the called code does itself.
 */
public final class MetaObject {
    private static final ClassCache<MetaObject> CACHE = new ClassCache<>(MetaObject::new, ClassCache.hasClassValue());

    final ClassModel model;
    private final Class<?> type;

    private MetaObject(Class<?> type) {
        this.type = type;
        this.model = new ClassModel(type);
    }

    /** Describes a class. It is read once, and its class loader is not kept alive. */
    public static MetaObject of(Class<?> type) {
        return CACHE.get(Checks.notNull(type, "type"));
    }

    /** Describes the class of any object. */
    public static MetaObject of(Object object) {
        return CACHE.get(Checks.notNull(object, "object").getClass());
    }

    /** The class's name, with its package. */
    public String className() {
        return type.getName();
    }

    /** The description of the superclass; null if there is none. */
    public @Nullable MetaObject superClass() {
        return type.getSuperclass() == null ? null : of(type.getSuperclass());
    }

    /** Whether the class is, extends or implements a type of that name, given with or without its package. */
    public boolean inherits(String className) {
        Checks.notNull(className, "className");
        return Members.supertypes(type).stream().anyMatch(each -> TypeName.isNameOf(each, className));
    }

    /** The signals and queries by name, with inherited ones and those that announce a property's change. */
    public List<MetaMethod> signals() {
        return copy(model.signals.values());
    }

    /** The slots by signature, with inherited ones. */
    public List<MetaMethod> slots() {
        return copy(model.slots);
    }

    /** The properties by name, with inherited ones. */
    public List<MetaProperty> properties() {
        return copy(model.properties.values());
    }

    /** The {@link #className}. */
    @Override
    public String toString() {
        return className();
    }

    /** Connects as {@link ConnectionType#AUTO}; see {@link #connect(SignalObject, String, SignalObject, String, ConnectOptions)}. */
    public static Connection connect(SignalObject sender, String signal, SignalObject receiver, String slot) {
        return connect(sender, signal, receiver, slot, ConnectionType.AUTO);
    }

    /** Connects with that type; see {@link #connect(SignalObject, String, SignalObject, String, ConnectOptions)}. */
    public static Connection connect(
            SignalObject sender, String signal, SignalObject receiver, String slot, ConnectionType type) {
        return connect(sender, signal, receiver, slot, ConnectOptions.of(type));
    }

    /**
     * Makes an ordinary connection, which is not connected if either object is closed.
     *
     * @param signal a signal or query of the sender
     * @param slot a slot of the receiver, or else a signal that its class does not keep private. It may take fewer
     *     arguments than the signal has. A bare name must fit just one overload.
     */
    public static Connection connect(
            SignalObject sender, String signal, SignalObject receiver, String slot, ConnectOptions options) {
        Checks.notNull(sender, "sender");
        Checks.notNull(receiver, "receiver");
        Checks.notNull(options, "options");
        Signature to = SignatureParser.parse(slot, "slot");
        SignalMember from = new Lookup(sender).signal(SignatureParser.parse(signal, "signal"));
        return Wiring.prepare(sender, from, receiver, new Lookup(receiver).targetFor(from, to))
                .apply(options);
    }

    /**
     * Cuts the sender's connections that match, and cancels their queued calls. Null matches anything, typed
     * connections too. A slot needs its receiver; it matches the connections made to it by name, and a bare name
     * matches every overload.
     *
     * @return whether there was one; never after the sender has closed
     */
    public static boolean disconnect(
            SignalObject sender, @Nullable String signal, @Nullable SignalObject receiver, @Nullable String slot) {
        return Wiring.disconnect(Checks.notNull(sender, "sender"), signal, receiver, slot);
    }

    /**
     * Connects each slot named {@code on_child_signal} to that signal of the descendant, or of the object itself, whose
     * {@link SignalObject#objectName} is {@code child}. Of overloads it takes the longest that fits. If a slot matches
     * no signal, or several, it throws and connects none.
     *
     * @return the new connections: what is connected already is not connected again, and a closed object gets none
     */
    public static List<Connection> connectSlotsByName(SignalObject object) {
        return Checks.notNull(object, "object").isClosed() ? Collections.emptyList() : new AutoWiring(object).connect();
    }

    /**
     * Calls a slot of any object on the calling thread, even after it has closed. Of overloads it takes the most specific.
     * It also emits a signal, or asks a query, that the class does not keep private.
     *
     * @return the slot's result or the query's last answer; null if there is none
     */
    public static @Nullable Object invoke(Object target, String method, @Nullable Object... arguments) {
        return prepare(target, method, arguments).get();
    }

    /** Looks a method up now, as {@link #invoke} does, and queues the call with {@link SignalObject#invokeLater}. */
    public static void invokeLater(SignalObject target, String method, @Nullable Object... arguments) {
        Supplier<@Nullable Object> call = prepare(target, method, arguments);
        target.invokeLater(() -> {
            Object unused = call.get();
        });
    }

    /**
     * Calls a method on the target's loop and waits for its result, with the exceptions of
     * {@link SignalObject#invokeAndWait(Supplier)}: it throws on that loop itself, and if the target closes first.
     */
    public static @Nullable Object invokeAndWait(SignalObject target, String method, @Nullable Object... arguments) {
        Supplier<@Nullable Object> call = prepare(target, method, arguments);
        return target.invokeAndWait(call);
    }

    /** Like {@link #invokeAndWait(SignalObject, String, Object...)}, but gives up after {@code timeout}. */
    public static @Nullable Object invokeAndWait(
            SignalObject target, Duration timeout, String method, @Nullable Object... arguments) {
        Supplier<@Nullable Object> call = prepare(target, method, arguments);
        return target.invokeAndWait(timeout, call);
    }

    /** Reads a property of any object on the calling thread, even after it has closed. */
    public static @Nullable Object readProperty(Object object, String name) {
        return new Lookup(object).property(Checks.notNull(name, "name")).read(object);
    }

    /**
     * Sets a property of any object on the calling thread, even after it has closed. It goes through the public setter,
     * or else through a {@code MutableProperty} that the class shows as one. The value is not converted.
     */
    public static void writeProperty(Object object, String name, @Nullable Object value) {
        new Lookup(object).property(Checks.notNull(name, "name")).write(object, value);
    }

    private static Supplier<@Nullable Object> prepare(Object target, String method, @Nullable Object[] arguments) {
        Checks.notNull(target, "target");
        @Nullable
        Object[] own = Checks.notNull(arguments, "arguments (for one null argument, pass (Object) null)")
                .clone();
        return new Lookup(target)
                .targetFor(SignatureParser.parse(method, "method"), own)
                .prepare(target, own);
    }

    private static <T> List<T> copy(Collection<? extends T> items) {
        return Collections.unmodifiableList(new ArrayList<>(items));
    }
}
