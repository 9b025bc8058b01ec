package dev.signals.meta;

import dev.signals.engine.state.EffectNode;
import dev.signals.engine.state.StateListener;
import dev.signals.engine.state.StateNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The part of the dependency graph around some properties: all that they are computed from, and the observed computeds and
 * effects that depend on them. It runs no function, so a computed has the inputs of its last run.
 */
final class Dependencies {
    /** The computeds and effects that read each node. */
    private final Map<StateNode, Set<StateNode>> readers = new LinkedHashMap<>();

    /** The given nodes and their dependents. */
    private final Set<StateNode> downstream = new LinkedHashSet<>();

    Dependencies(Collection<StateNode> properties) {
        Deque<StateNode> pending = new ArrayDeque<>(properties);
        while (!pending.isEmpty()) {
            StateNode node = pending.remove();
            if (downstream.add(node)) {
                pending.addAll(node.dependents());
                readers.put(node, new LinkedHashSet<>());
            }
        }
        pending.addAll(downstream);
        while (!pending.isEmpty()) {
            StateNode reader = pending.remove();
            for (StateNode input : reader.inputs()) {
                if (!readers.containsKey(input)) {
                    pending.add(input);
                }
                readers.computeIfAbsent(input, unused -> new LinkedHashSet<>()).add(reader);
            }
        }
    }

    Set<StateNode> nodes() {
        return readers.keySet();
    }

    /** The computeds that read a node. */
    List<StateNode> computedsOf(StateNode node) {
        List<StateNode> found = new ArrayList<>(readers.getOrDefault(node, new LinkedHashSet<>()));
        found.removeIf(EffectNode.class::isInstance);
        return found;
    }

    /** The effects that read a node, and its observers. */
    List<StateListener> listenersOf(StateNode node) {
        List<StateListener> found = downstream.contains(node) ? node.observers() : new ArrayList<>();
        for (StateNode reader : readers.getOrDefault(node, new LinkedHashSet<>())) {
            if (reader instanceof EffectNode effect) {
                found.add(effect);
            }
        }
        return found;
    }
}
