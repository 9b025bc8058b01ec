package dev.signals.engine.state;

import dev.signals.internal.Failures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one way to call listeners. A round calls some, and then those that they have deferred, outside the thread's batch and
 * function. It holds the graph's lock between two listeners, so that each costs one atomic operation.
 */
final class Notifier {
    private Notifier() {}

    /**
     * Calls one listener now, whatever the thread is in the middle of.
     *
     * @param queued whether this is a queued call on its receiver's loop; otherwise the listener is made due first
     */
    static void call(ThreadContext context, StateListener listener, boolean queued) {
        Trigger trigger = queued ? null : Trigger.ofStart(context);
        Graph graph = listener.graph.lock(context.id);
        try {
            run(context, graph, listener, queued ? null : makeDue(context, graph, listener, trigger), queued);
        } catch (Throwable failure) {
            if (graph.holder == context.id) {
                graph.holder = 0;
                context.interruptedListener = listener;
            }
            throw failure;
        }
        context.flush();
    }

    /**
     * Makes a listener due for its start, and returns the subscriptions that this needs, for the same round. An enclosing
     * listener may wait for them, as in a modal dialog. They stay deferred too, so that an overflow cannot lose them.
     */
    static @Nullable DueList makeDue(
            ThreadContext context, Graph locked, StateListener listener, @Nullable Trigger trigger) {
        int earlier = context.deferred == null ? 0 : context.deferred.size;
        listener.makeDue(context, locked, trigger);
        return context.deferred == null ? null : context.deferred.copyFrom(earlier);
    }

    /** Calls the listeners of a list now. */
    static void call(ThreadContext context, DueList due) {
        StateListener first = due.take();
        if (first != null) {
            Graph graph = first.graph.lock(context.id);
            try {
                run(context, graph, first, due, false);
            } catch (Throwable failure) {
                if (graph.holder == context.id) {
                    graph.holder = 0;
                    context.interruptedListener = first;
                    due.next = context.interrupted;
                    context.interrupted = due;
                }
                throw failure;
            }
        }
    }

    /** Runs a round of {@code first} and {@code rest}, and throws what failed. It takes over the lock, and releases it. */
    static void run(
            ThreadContext context,
            Graph locked,
            @Nullable StateListener first,
            @Nullable DueList rest,
            boolean queued) {
        ThreadContext.Saved outer = context.isIdle() ? null : context.new Saved();
        context.depth++;
        List<Throwable> failures;
        Graph graph = locked;
        StateListener listener = first;
        DueList due = rest;
        try {
            if (listener != null) {
                graph = queued ? listener.run(context, graph, true) : listener.visit(context, graph);
            }
            for (due = due != null ? due : context.takeDeferred(); due != null; due = context.takeDeferred()) {
                for (listener = due.take(); listener != null; listener = due.take()) {
                    if (listener.graph != graph && listener.root() != graph) {
                        graph.unlock();
                        graph = listener.graph.lock(context.id);
                    }
                    graph = listener.visit(context, graph);
                }
            }
            graph.unlock();
        } catch (Throwable overflow) {
            // Listeners' failures were caught, so this is a lack of stack or memory, and no call can be relied on.
            if (graph.holder == context.id) {
                graph.holder = 0;
            }
            context.interruptedListener = listener != null ? listener : context.interruptedListener;
            for (int i = 0; i < 2; i++, due = context.deferred) {
                if (due != null) {
                    due.next = context.interrupted;
                    context.interrupted = due;
                }
            }
            throw overflow;
        } finally {
            failures = context.failures;
            if (context.view != null) {
                context.view.running = false;
            }
            if (outer == null) {
                context.view = null;
                context.deferred = null;
                context.cause = null;
                context.failures = null;
                context.channel = null;
                context.mode = 0;
            } else {
                context.view = outer.view;
                context.batch = outer.batch;
                context.deferred = outer.deferred;
                context.cause = outer.cause;
                context.failures = outer.failures;
                context.channel = outer.channel;
                context.cleanups = outer.cleanups;
                context.mode = outer.mode;
            }
            context.round = --context.depth == 0 ? ++context.lastRound : context.round;
        }
        Throwable late = context.recover();
        if (failures != null || late != null) {
            Failures.rethrow(combine(failures != null ? failures : new ArrayList<>(), late));
        }
    }

    /**
     * Returns the first failure, or the first {@code Error}, with the others suppressed. One that has suppressed exceptions
     * already gives way, since a computed throws the same one at each set and would collect them without end.
     */
    private static Throwable combine(List<Throwable> failures, @Nullable Throwable late) {
        if (late != null) {
            failures.add(late);
        }
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Throwable> distinct = new ArrayList<>();
        Throwable chosen = failures.get(0);
        int best = -1;
        for (Throwable failure : failures) {
            if (seen.add(failure)) {
                distinct.add(failure);
                int score = (failure instanceof Error ? 2 : 0) + (failure.getSuppressed().length == 0 ? 1 : 0);
                chosen = score > best ? failure : chosen;
                best = Math.max(best, score);
            }
        }
        for (Throwable known : chosen.getSuppressed()) {
            seen.remove(known);
        }
        for (Throwable failure : distinct) {
            if (failure != chosen && seen.contains(failure)) {
                chosen.addSuppressed(failure);
            }
        }
        return chosen;
    }
}
