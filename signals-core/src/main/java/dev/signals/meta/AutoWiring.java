package dev.signals.meta;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Connects the slots named {@code on_child_signal}. */
final class AutoWiring {
    private static final String PREFIX = "on_";

    private final SignalObject root;
    private final Map<String, List<SignalObject>> byName = new LinkedHashMap<>();

    AutoWiring(SignalObject root) {
        this.root = root;
        index(root);
        root.findChildren(SignalObject.class).forEach(this::index);
    }

    private void index(SignalObject object) {
        String name = object.objectName();
        if (!name.isEmpty()) {
            byName.computeIfAbsent(name, unused -> new ArrayList<>()).add(object);
        }
    }

    List<Connection> connect() {
        // All are looked up before any is connected, so that a wrong name leaves nothing half done.
        Map<String, Function<ConnectOptions, Connection>> plan = new LinkedHashMap<>();
        for (SlotMethod slot : MetaObject.of(root).model.slots) {
            if (slot.name().startsWith(PREFIX)) {
                plan.computeIfAbsent(slot.name(), this::prepare);
            }
        }
        List<Connection> made = new ArrayList<>();
        for (Function<ConnectOptions, Connection> step : plan.values()) {
            Connection connection =
                    step.apply(ConnectOptions.of(ConnectionType.AUTO).unique());
            if (connection.isConnected()) {
                made.add(connection);
            }
        }
        return Collections.unmodifiableList(made);
    }

    private Function<ConnectOptions, Connection> prepare(String slot) {
        List<SignalObject> senders = new ArrayList<>();
        List<SignalMember> signals = new ArrayList<>();
        List<String> candidates = new ArrayList<>();
        String miss = null;
        // Either name may hold underscores, so each one is tried as the border.
        for (int cut = slot.indexOf('_', PREFIX.length()); cut >= 0; cut = slot.indexOf('_', cut + 1)) {
            Signature signal = new Signature(slot.substring(cut + 1), null);
            for (SignalObject sender :
                    byName.getOrDefault(slot.substring(PREFIX.length(), cut), Collections.emptyList())) {
                try {
                    signals.add(new Lookup(sender).signal(signal));
                    senders.add(sender);
                    candidates.add(signal + " of " + Text.describe(sender));
                } catch (IllegalArgumentException noSuchSignal) {
                    miss = noSuchSignal.getMessage();
                }
            }
        }
        if (senders.size() == 1) {
            SignalMember signal = signals.get(0);
            return Wiring.prepare(senders.get(0), signal, root, new Lookup(root).longestFor(signal, slot));
        }
        if (senders.size() > 1) {
            miss = "it is ambiguous between " + Text.list(candidates) + ". Rename one of the objects";
        } else if (miss == null) {
            List<String> names = new ArrayList<>();
            byName.keySet().forEach(name -> names.add(Text.printable(name)));
            String child = slot.substring(PREFIX.length(), Math.max(PREFIX.length(), slot.lastIndexOf('_')));
            miss = "no object in its tree is named " + Text.quote(child) + " with setObjectName. "
                    + Text.suggest(child, names, name -> name);
        }
        throw new IllegalArgumentException("Cannot connect " + slot + " of " + Text.describe(root) + ": " + miss);
    }
}
