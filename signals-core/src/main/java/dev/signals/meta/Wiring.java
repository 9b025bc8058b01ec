package dev.signals.meta;

import dev.signals.ConnectOptions;
import dev.signals.Connectable;
import dev.signals.Connection;
import dev.signals.Query;
import dev.signals.SignalObject;
import dev.signals.Source;
import dev.signals.internal.Failures;
import dev.signals.spi.ConnectionInfo;
import dev.signals.spi.Engine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes and cuts ordinary connections between members that were found by name. */
final class Wiring {
    private Wiring() {}

    /** Does every step of a connect that can fail over a name, and returns the last. */
    @SuppressWarnings("unchecked")
    static Function<ConnectOptions, Connection> prepare(
            SignalObject sender, SignalMember signal, SignalObject receiver, MetaMethod target) {
        Connectable<?> from = signal.in(sender);
        if (target instanceof SignalMember next) {
            return forward(from, signal, receiver, next);
        }
        BoundSlot slot = new BoundSlot(signal, receiver, (SlotMethod) target);
        if (signal.answers) {
            return options -> ((Query<@Nullable Object, @Nullable Object>) from).connect(receiver, options, slot);
        }
        return options ->
                Engine.instance().connect((Source<@Nullable Object, ?>) from, receiver, options, slot, slot, null);
    }

    private static Function<ConnectOptions, Connection> forward(
            Connectable<?> from, SignalMember signal, SignalObject receiver, SignalMember next) {
        Connectable<?> to = next.toEmitIn(receiver);
        return options -> Engine.instance().forward(from, receiver, options, to, packed -> {
            @Nullable Object[] arguments = signal.unpack(packed, next.parameters.size());
            next.check(receiver, arguments);
            return SignalMember.pack(arguments);
        });
    }

    static boolean disconnect(
            SignalObject sender, @Nullable String signal, @Nullable SignalObject receiver, @Nullable String slot) {
        Predicate<Object> matches = any -> true;
        if (slot != null) {
            if (receiver == null) {
                throw new IllegalArgumentException(
                        "The slot " + Text.quote(slot) + " needs a receiver. Give one, or null for any slot");
            }
            matches = matcher(receiver, SignatureParser.parse(slot, "slot"));
        }
        Set<Connectable<?>> signals = signal == null
                ? signalsOf(sender)
                : Collections.singleton(new Lookup(sender)
                        .signal(SignatureParser.parse(signal, "signal"))
                        .in(sender));
        boolean any = false;
        Throwable failure = null;
        for (Connectable<?> each : signals) {
            try {
                any |= Engine.instance().disconnect(each, receiver, matches);
            } catch (Throwable next) { // From a whileConnected callback; the other signals are still cut.
                failure = Failures.add(failure, next);
            }
        }
        Failures.rethrow(failure);
        return any;
    }

    private static Predicate<Object> matcher(SignalObject receiver, Signature wanted) {
        Predicate<Object> matches = any -> false;
        for (MetaMethod target : new Lookup(receiver).targets(wanted)) {
            if (target instanceof SlotMethod method) {
                matches = matches.or(slot -> slot instanceof BoundSlot bound && bound.calls(method));
            } else {
                matches = matches.or(((SignalMember) target).in(receiver)::equals);
            }
        }
        return matches;
    }

    /** The connected signals that the sender owns, and those in its fields that nobody owns. */
    private static Set<Connectable<?>> signalsOf(SignalObject sender) {
        Engine engine = Engine.instance();
        Set<Connectable<?>> signals = new LinkedHashSet<>();
        for (ConnectionInfo info : engine.connections(Collections.singletonList(sender), new ArrayList<>())) {
            if (engine.ownerOf(info.signal()) == sender) {
                signals.add(info.signal());
            }
        }
        MetaObject.of(sender).model.forEachHeld(sender, (signal, name) -> {
            if (engine.ownerOf(signal) == null) {
                signals.add(signal);
            }
        });
        return signals;
    }
}
