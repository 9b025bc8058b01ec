package dev.signals.loop;

import dev.signals.loop.internal.Level;
import dev.signals.loop.internal.ThreadLoop;

/**
 * One nested run of this thread's {@link EventLoop}, like a local {@code QEventLoop}: it waits for something while the
 * thread's calls keep running, and ending it leaves the runs around it alone.
 */
public final class LocalLoop {
    private final ThreadLoop loop = ThreadLoop.forCurrentThread();
    private final Level level = new Level(true);

    /** Creates one on {@link EventLoop#forCurrentThread}. */
    public LocalLoop() {}

    /**
     * Runs the thread's calls until {@link #exit}, and returns as {@link EventLoop#exec} does. It may run again.
     *
     * @throws IllegalStateException on another thread than its creator's, or if it is running already
     */
    public int exec() {
        return loop.exec(level);
    }

    /** Does {@code exit(0)}. */
    public void quit() {
        exit(0);
    }

    /**
     * Makes {@link #exec} return {@code code} once the calls posted so far have run. Any thread may call it, and it
     * does not wait. An exit that comes before {@code exec} holds, so a reply that comes early is not missed.
     */
    public void exit(int code) {
        loop.exit(level, code);
    }
}
