package dev.signals.loop.internal;

import dev.signals.loop.Loop;
import dev.signals.loop.LoopClock;
import java.lang.ref.WeakReference;
import java.util.Objects;

/**
 * The core of a {@link Loop} that a user has implemented. It holds that loop weakly, because {@link Loops} keeps the core
 * for as long as the loop is reachable. The objects that live on the loop keep it alive.
 */
class UserLoop extends HostedLoop {
    private final WeakReference<Loop> loop;

    /** Read once, so that making a message runs no user code. */
    private final String name;

    UserLoop(Loop loop) {
        super(LoopClock.system());
        this.loop = new WeakReference<>(loop);
        this.name = loop.toString();
    }

    @Override
    public Loop face() {
        Loop face = loop.get();
        return face != null ? face : this;
    }

    @Override
    void postToHost(Runnable wakeUp) {
        Objects.requireNonNull(loop.get(), "the loop is gone").execute(wakeUp);
    }

    @Override
    public boolean isCurrent() {
        Loop face = loop.get();
        return super.isCurrent() || (face != null && face.isCurrent());
    }

    @Override
    public boolean hasEnded() {
        return loop.get() == null;
    }

    @Override
    public LoopClock clock() {
        Loop face = loop.get();
        return face != null ? face.clock() : super.clock();
    }

    @Override
    public String toString() {
        return name;
    }
}
