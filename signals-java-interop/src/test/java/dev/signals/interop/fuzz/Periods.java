package dev.signals.interop.fuzz;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The stretches of logical time in which something may have been so, such as a connection's being blocked. */
final class Periods {
    private final Ledger ledger;
    private final Queue<Period> all = new ConcurrentLinkedQueue<>();

    Periods(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Begins a period that never ends. */
    void begin() {
        all.add(new Period(ledger.now()));
    }

    void during(Runnable action) {
        Period period = new Period(ledger.now());
        all.add(period);
        action.run();
        period.to = ledger.now();
    }

    boolean any() {
        return !all.isEmpty();
    }

    boolean overlap(Event event) {
        return all.stream().anyMatch(period -> period.from < event.ended && event.began < period.to);
    }

    private static final class Period {
        final long from;
        volatile long to = Ledger.NEVER;

        Period(long from) {
            this.from = from;
        }
    }
}
