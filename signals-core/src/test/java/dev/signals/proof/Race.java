package dev.signals.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Two or three actors that Lincheck runs at once on a fresh instance, and what must hold when all have returned.
 *
 * <p>An emit is not atomic, so most of the contract is a set of allowed outcomes and not a sequential specification.
 */
abstract class Race {
    private final Queue<String> log = new ConcurrentLinkedQueue<>();

    abstract void first() throws Exception;

    abstract void second() throws Exception;

    void third() throws Exception {}

    abstract void verify();

    final void note(String event) {
        log.add(event);
    }

    final List<String> events() {
        return new ArrayList<>(log);
    }

    /** The events, joined with spaces, must match the pattern. */
    final void expect(String pattern) {
        check(String.join(" ", log).matches(pattern), "expected " + pattern);
    }

    /** Each of these happened exactly once, in this order, whatever came between. */
    final void expectInOrder(String... expected) {
        List<String> seen = events();
        seen.retainAll(List.of(expected));
        check(seen.equals(List.of(expected)), "expected, in order, " + List.of(expected));
    }

    final void check(boolean holds, String what) {
        if (!holds) {
            throw new AssertionError(what + "; events: " + log);
        }
    }
}
