package dev.signals.engine.objects;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What an object has while it is being drained: it runs the calls that it has accepted, and takes new ones only from those. */
public final class DrainState {
    /** How many accepted calls have been lost, to a loop that stopped or for lack of time. */
    public final AtomicLong lostCalls = new AtomicLong();

    /** How many calls the accepted ones have added. Each is counted after it has been queued. */
    public final AtomicLong followUps = new AtomicLong();

    /** On the root of the drain, counts the calls that a close by somebody else is about to cancel. */
    public volatile @Nullable Runnable beforeEarlyClose;

    /** Set when the drain is over and the object is about to close. No queued call starts from then on. */
    public volatile boolean over;
}
