package dev.signals.interop.fuzz;

/** The value of one emit, and what became of that emit. */
final class Event {
    /** The emitter of an emit that has no promised order: one that is nested in a slot, or asynchronous. */
    static final int UNORDERED = -1;

    final Node sender;
    final int emitter;
    final long began;
    volatile long ended = Ledger.NEVER;

    /** Whether a wait or a full queue failed it, which excuses only the connections that can cause that. */
    volatile boolean failed;

    /** Whether its future was cancelled, which may skip any connection. */
    volatile boolean withdrawn;

    Event(Ledger ledger, Node sender, int emitter) {
        this.sender = sender;
        this.emitter = emitter;
        this.began = ledger.now();
    }

    @Override
    public String toString() {
        return "the emit of " + sender + " by " + emitter + " from " + began + " to " + ended;
    }
}
