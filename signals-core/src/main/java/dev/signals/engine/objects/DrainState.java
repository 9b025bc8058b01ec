package dev.signals.engine.objects;

import java.util.concurrent.atomic.AtomicLong;

/** What an object has while it is being drained: it takes no new calls, and runs those that it has accepted. */
public final class DrainState {
    /** How many accepted calls have been lost, to a loop that stopped or for lack of time. */
    public final AtomicLong lostCalls = new AtomicLong();

    /** Set when the drain is over and the object is about to close. No queued call starts from then on. */
    public volatile boolean over;
}
