package dev.signals.internal;

/**
 * Checks that some stack space is left. An endless cycle of slots can overflow the stack at any instruction, and an
 * executor that is cut off halfway through {@code execute} may never work again. With this check first, the overflow
 * comes before the executor has changed anything.
 */
public final class Headroom {
    private static final int FRAMES = 64;

    /** Never zero, but the compiler cannot know, and so keeps the probe. */
    private static volatile long seed = 1;

    private Headroom() {}

    /** Throws {@link StackOverflowError} unless a few kilobytes of stack are left. */
    public static void require() {
        long s = seed;
        if (descend(FRAMES, s, s, s, s, s, s, s, s) == 0) {
            seed = 1;
        }
    }

    /** Its arguments outlive the call, so its frame stays large when compiled. */
    private static long descend(int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
        return frames == 0 ? 1 : descend(frames - 1, b, c, d, e, f, g, h, a) | a | b | c | d | e | f | g | h;
    }
}
