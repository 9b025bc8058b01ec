package dev.signals.loop.internal;

import org.jspecify.annotations.Nullable;

/** A call that keeps a loop busy without keeping a thread, as a suspending slot does. */
public class Hold {
    final LoopCore loop;

    protected Hold(LoopCore loop) {
        this.loop = loop;
    }

    /** The hold that the calling thread is working for; an adapter sets it. */
    public static final ThreadLocal<@Nullable Object> CURRENT = new ThreadLocal<>();

    public static @Nullable Hold current() {
        return CURRENT.get() instanceof Hold hold ? hold : null;
    }
}
