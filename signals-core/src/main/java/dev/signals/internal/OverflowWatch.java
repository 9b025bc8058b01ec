package dev.signals.internal;

/**
 * Tells its owner that a stack has overflowed since it last asked. An overflow can strike between any two steps, such as
 * queueing a call and posting its token, and there is no stack left to repair that on; so the next use repairs it.
 */
public final class OverflowWatch {
    private static volatile Object epoch = new Object();

    private volatile Object seen = epoch;

    public static void noteOverflow() {
        epoch = new Object();
    }

    public boolean sawOverflow() {
        Object present = epoch;
        if (seen == present) {
            return false;
        }
        seen = present;
        return true;
    }
}
