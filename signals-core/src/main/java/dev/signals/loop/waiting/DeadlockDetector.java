package dev.signals.loop.waiting;

import dev.signals.internal.LockInspector;
import dev.signals.loop.DeadlockException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds and breaks deadlocks among the waits that have lasted a few milliseconds.
 *
 * <p>Each wait is registered under everything that it keeps from running: its thread, the hosted loops on that thread,
 * and the running call that it is part of. A wait is stuck if stuck waits keep its target from running.
 *
 * <p>It raises no false alarm. Waits are registered under one lock, a wait that has ended is ignored, and a cycle counts
 * only if a second search finds it unchanged, which shows that all its members were waiting at the same moment. An
 * instance holds the state of one search.
 */
public final class DeadlockDetector {
    /** Keyed by thread id, loop or running call. It is also the lock. */
    private static final Map<Object, Set<Entry>> WAITERS = new HashMap<>();

    private static volatile Supplier<? extends List<? extends WaitTarget>> currentHostedLoops = ArrayList::new;

    private final boolean inspectLocks;
    private final Map<Long, Set<Entry>> lockWaits = new HashMap<>();
    private final Map<Entry, List<Object>> needs = new HashMap<>();

    private DeadlockDetector(boolean inspectLocks) {
        this.inspectLocks = inspectLocks;
    }

    /** Sets how to list the toolkit loops and user-written loops that the calling thread is on. */
    public static void findHostedLoopsWith(Supplier<? extends List<? extends WaitTarget>> finder) {
        currentHostedLoops = finder;
    }

    /** A waiter, which is either in one of the library's waits or blocked on a lock. */
    static final class Entry {
        final @Nullable Wait wait;
        final LockInspector.@Nullable Blocked lock;
        final @Nullable Thread thread;
        final @Nullable WaitTarget within;
        final List<Object> keys = new ArrayList<>(2);

        Entry(
                @Nullable Wait wait,
                LockInspector.@Nullable Blocked lock,
                @Nullable Thread thread,
                @Nullable WaitTarget within) {
            this.wait = wait;
            this.lock = lock;
            this.thread = thread;
            this.within = within;
        }

        /** Ranks the members of a cycle. The one with the lowest cost is failed, because that loses the least work. */
        int cost() {
            if (wait == null) {
                return 3;
            }
            if (wait.isOptional()) {
                return -1;
            }
            return !wait.isForCall() ? 2 : wait.isStarted() ? 1 : 0;
        }

        boolean isSameAs(Entry other) {
            return this == other
                    || (lock != null
                            && other.lock != null
                            && lock.ownerId == other.lock.ownerId
                            && lock.lock.equals(other.lock.lock));
        }

        @Override
        public String toString() {
            if (lock != null) {
                return "thread '" + lock.thread + "' waits for the lock " + lock.lock + ", which the next one holds";
            }
            return (thread != null ? "thread '" + thread.getName() + "'" : String.valueOf(within)) + " waits for "
                    + wait;
        }
    }

    @SuppressWarnings("deprecation") // threadId() needs JDK 19.
    private static Long id(Thread thread) {
        return thread.getId();
    }

    /** Registers the entry and searches for a cycle. A blocked thread calls this repeatedly, and its search follows locks too. */
    static void search(Entry entry) {
        List<Object> keys = new ArrayList<>();
        if (entry.thread != null) {
            keys.add(id(entry.thread));
            keys.addAll(currentHostedLoops.get());
        }
        if (entry.within != null) {
            keys.add(entry.within);
            keys.add(Objects.requireNonNull(entry.within.occupies()));
        }
        synchronized (WAITERS) {
            for (Object key : keys) {
                if (WAITERS.computeIfAbsent(key, unused -> new LinkedHashSet<>(2))
                        .add(entry)) {
                    entry.keys.add(key);
                }
            }
        }
        breakCycles(entry, entry.thread != null);
    }

    /** Searches from a callback's entry without registering it, since it may have been unregistered for good meanwhile. */
    static void searchAgain(Entry entry) {
        breakCycles(entry, false);
    }

    static void unregister(Entry entry) {
        if (entry.keys.isEmpty()) {
            return;
        }
        synchronized (WAITERS) {
            for (Object key : entry.keys) {
                Set<Entry> entries = WAITERS.get(key);
                if (entries != null && entries.remove(entry) && entries.isEmpty()) {
                    WAITERS.remove(key);
                }
            }
        }
    }

    /** Fails one wait in each cycle that {@code origin} is stuck on. */
    private static void breakCycles(Entry origin, boolean inspectLocks) {
        while (true) {
            List<Entry> cycle;
            synchronized (WAITERS) {
                cycle = new DeadlockDetector(inspectLocks).findCycle(origin);
            }
            if (cycle.isEmpty()) {
                return;
            }
            Entry cheapest = Collections.min(cycle, (a, b) -> Integer.compare(a.cost(), b.cost()));
            Wait victim = cheapest.wait;
            if (victim == null) {
                return; // The cycle consists of users' locks alone, so there is no wait to fail.
            }
            // Outside the lock, because the names in the message may come from a user's toString.
            List<Entry> fromVictim = new ArrayList<>(cycle);
            Collections.rotate(fromVictim, -cycle.indexOf(cheapest));
            DeadlockException deadlock = new DeadlockException(describe(fromVictim));
            boolean settled;
            synchronized (WAITERS) {
                settled =
                        isSame(cycle, new DeadlockDetector(inspectLocks).findCycle(origin)) && victim.settle(deadlock);
            }
            victim.announceIf(settled);
        }
    }

    private static boolean isSame(List<Entry> first, List<Entry> second) {
        boolean same = first.size() == second.size();
        for (int i = 0; same && i < first.size(); i++) {
            same = first.get(i).isSameAs(second.get(i));
        }
        return same;
    }

    private static String describe(List<Entry> cycle) {
        StringBuilder text =
                new StringBuilder("Deadlock: each of these waits for the next, and the last for the first.");
        for (Entry entry : cycle) {
            text.append("\n  ").append(entry);
        }
        return text.append("\nThe first wait was given up. Make one of them queued, or hold no lock while waiting")
                .toString();
    }

    private List<Entry> findCycle(Entry origin) {
        Set<Entry> stuck = new HashSet<>();
        List<Entry> reached = new ArrayList<>();
        stuck.add(origin);
        reached.add(origin);
        for (int i = 0; i < reached.size(); i++) {
            for (Entry next : blockers(reached.get(i), any -> true)) {
                if (stuck.add(next)) {
                    reached.add(next);
                }
            }
        }
        // Check the furthest first, so that one pass clears a whole chain that ends in a running thread.
        Collections.reverse(reached);
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Entry entry : reached) {
                changed |= stuck.contains(entry)
                        && blockers(entry, stuck::contains).isEmpty()
                        && stuck.remove(entry);
            }
        }
        List<Entry> path = new ArrayList<>();
        Set<Entry> visited = new HashSet<>();
        Entry at = origin;
        while (visited.add(at)) {
            List<Entry> next = blockers(at, stuck::contains);
            if (next.isEmpty()) {
                return next;
            }
            path.add(at);
            at = next.get(0);
        }
        return path.subList(path.indexOf(at), path.size());
    }

    /** The waiters among {@code counts} that keep the target of {@code entry} from running; empty if it can run. */
    private List<Entry> blockers(Entry entry, Predicate<Entry> counts) {
        if (entry.wait != null && entry.wait.isDone()) {
            return new ArrayList<>();
        }
        for (Object key : needs.computeIfAbsent(entry, DeadlockDetector::needsOf)) {
            List<Entry> found = new ArrayList<>();
            Set<@Nullable Object> holders = new HashSet<>();
            for (Entry other : registeredUnder(key)) {
                if (counts.test(other) && (other.wait == null || !other.wait.isDone())) {
                    found.add(other);
                    holders.add(other.within);
                }
            }
            if (holders.size() >= (key instanceof WaitTarget loop ? loop.width() : 1)) {
                return found;
            }
        }
        return new ArrayList<>();
    }

    /** The keys of all that must be able to run for the entry's wait to end. */
    private static List<Object> needsOf(Entry entry) {
        List<Object> keys = new ArrayList<>(2);
        if (entry.lock != null) {
            keys.add(entry.lock.ownerId);
        }
        Object target = entry.wait == null ? null : entry.wait.target();
        if (target instanceof Thread thread) {
            keys.add(id(thread));
        } else if (target instanceof WaitTarget call && call.occupies() != null) {
            keys.add(call);
            target = call.host();
        }
        for (WaitTarget loop = target instanceof WaitTarget core ? core : null; loop != null; loop = loop.host()) {
            keys.add(loop);
            Thread thread = loop.thread();
            if (thread != null) {
                keys.add(id(thread));
            }
        }
        return keys;
    }

    private Set<Entry> registeredUnder(Object key) {
        Set<Entry> entries = WAITERS.get(key);
        if (entries != null) {
            return entries;
        }
        if (inspectLocks && key instanceof Long threadId) {
            return lockWaits.computeIfAbsent(threadId, DeadlockDetector::lockWaitOf);
        }
        return Collections.emptySet();
    }

    private static Set<Entry> lockWaitOf(long threadId) {
        LockInspector.Blocked lock = LockInspector.inspect(threadId);
        // A thread that waits for this graph's own lock is about to go on.
        boolean ours = lock != null
                && lock.lock.equals(
                        WAITERS.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(WAITERS)));
        return lock == null || ours ? Collections.emptySet() : Collections.singleton(new Entry(null, lock, null, null));
    }
}
