package dev.signals;

import dev.signals.loop.Loop;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import org.jspecify.annotations.Nullable;

/** One object's stay on one loop. A move vacates it, which tells every call addressed to it to follow. */
final class Home {
    /** Held so that a loop which a user implements lives as long as its objects. */
    final Loop loop;

    final LoopCore core;

    /** Set once, under {@link Tree#LOCK}. */
    volatile @Nullable Home successor;

    Home(Loop loop) {
        this(loop, Loops.core(loop));
    }

    Home(Loop loop, LoopCore core) {
        this.loop = loop;
        this.core = core;
    }

    boolean isVacated() {
        return successor != null;
    }
}
