package dev.signals.meta;

import dev.signals.Args0;
import dev.signals.Args2;
import dev.signals.Args3;
import dev.signals.Connectable;
import dev.signals.Emitter;
import dev.signals.MutableQuery;
import dev.signals.Query;
import dev.signals.Signal;
import dev.signals.Signal0;
import dev.signals.Signal2;
import dev.signals.Signal3;
import dev.signals.spi.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A signal or query of a class, and the packing of its arguments into the engine's one value. */
final class SignalMember extends MetaMethod {
    final boolean answers;
    private final Function<Object, @Nullable Object> reader;

    /** Why it cannot be emitted by name; null if it can. */
    private final @Nullable String refusal;

    SignalMember(
            String name,
            List<Shape> parameters,
            @Nullable Shape answer,
            Function<Object, @Nullable Object> reader,
            @Nullable String refusal) {
        super(name, parameters, answer == null ? Shape.VOID : answer);
        this.answers = answer != null;
        this.reader = reader;
        this.refusal = refusal;
    }

    static boolean isSignal(Class<?> type) {
        return Signal.class.isAssignableFrom(type)
                || Signal0.class.isAssignableFrom(type)
                || Signal2.class.isAssignableFrom(type)
                || Signal3.class.isAssignableFrom(type)
                || Query.class.isAssignableFrom(type);
    }

    static SignalMember of(
            String name, Shape type, Function<Object, @Nullable Object> reader, @Nullable String refusal) {
        boolean query = type.is(Query.class);
        Shape packed = query ? type.argument(0) : type;
        int arity = 1;
        if (packed.is(query ? Args0.class : Signal0.class)) {
            arity = 0;
        } else if (packed.is(query ? Args2.class : Signal2.class)) {
            arity = 2;
        } else if (packed.is(query ? Args3.class : Signal3.class)) {
            arity = 3;
        }
        List<Shape> parameters = new ArrayList<>();
        for (int i = 0; i < arity; i++) {
            parameters.add((arity == 1 ? type : packed).argument(i));
        }
        return new SignalMember(name, parameters, query ? type.argument(1) : null, reader, refusal);
    }

    Connectable<?> in(Object object) {
        if (reader.apply(object) instanceof Connectable<?> signal) {
            return signal;
        }
        throw new IllegalArgumentException("The signal " + this + " of " + Text.describe(object)
                + " is null. Use it after the object has created it");
    }

    /** The signal, if the right to emit it may be had by name. */
    Connectable<?> toEmitIn(Object object) {
        if (refusal != null) {
            throw new IllegalArgumentException(
                    "Cannot emit " + this + " of " + Text.describe(object) + " by name: " + refusal);
        }
        return in(object);
    }

    @Override
    Supplier<@Nullable Object> prepare(Object target, @Nullable Object[] arguments) {
        Connectable<?> signal = toEmitIn(target);
        return () -> emit(signal, pack(arguments));
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // It does not read the type argument, which allows null.
    private @Nullable Object emit(Connectable<?> signal, @Nullable Object packed) {
        if (answers) {
            return ((MutableQuery<@Nullable Object, ?>) signal).askLast(packed);
        }
        Engine.instance().emitBlocking((Emitter<@Nullable Object>) signal, packed);
        return null;
    }

    static @Nullable Object pack(@Nullable Object[] arguments) {
        return switch (arguments.length) {
            case 0 -> Args0.INSTANCE;
            case 1 -> arguments[0];
            case 2 -> new Args2<>(arguments[0], arguments[1]);
            default -> new Args3<>(arguments[0], arguments[1], arguments[2]);
        };
    }

    /** The first {@code count} arguments of an emit. */
    @Nullable
    Object[] unpack(@Nullable Object packed, int count) {
        @Nullable Object[] arguments = new Object[count];
        for (int i = 0; i < count; i++) {
            arguments[i] = argument(packed, i);
        }
        return arguments;
    }

    private @Nullable Object argument(@Nullable Object packed, int index) {
        if (parameters.size() == 2 && packed instanceof Args2<?, ?> two) {
            return index == 0 ? two.first() : two.second();
        }
        if (parameters.size() == 3 && packed instanceof Args3<?, ?, ?> three) {
            return index == 0 ? three.first() : index == 1 ? three.second() : three.third();
        }
        return packed;
    }
}
