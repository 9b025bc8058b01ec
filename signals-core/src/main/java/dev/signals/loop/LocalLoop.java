package dev.signals.loop;

import dev.signals.loop.internal.LocalRun;

/**
 * A nested run of the current thread's loop. It lets code wait for something while the thread's other calls keep running,
 * and ending it leaves the runs around it alone. On Swing's thread it runs Swing's own events too, as a modal dialog does.
 *
 * <pre>{@code
 * LocalLoop reply = new LocalLoop();
 * download.finished().connect(reply::quit);
 * download.start();
 * reply.exec(); // Returns once the download has finished.
 * }</pre>
 */
public final class LocalLoop {
    private final LocalRun run = LocalRun.forCurrentThread();

    /**
     * Creates one for the current {@link EventLoop}, or for {@code SwingLoop} on Swing's thread. A thread that is on no
     * loop gets {@link EventLoop#forCurrentThread}.
     *
     * @throws IllegalStateException on any other kind of loop, such as a lane, because that cannot run nested
     */
    public LocalLoop() {}

    /**
     * Runs the thread's calls until {@link #exit}, and returns as {@link EventLoop#exec} does. It may run again.
     *
     * @throws IllegalStateException on another thread than its creator's, or if it is running already
     */
    public int exec() {
        return run.exec();
    }

    /** Does {@code exit(0)}. */
    public void quit() {
        exit(0);
    }

    /**
     * Makes {@link #exec} return {@code code} once the calls posted so far have run. Any thread may call it, and it
     * does not wait. If it is called before {@code exec}, it is remembered, so a reply that comes early is not missed.
     */
    public void exit(int code) {
        run.exit(code);
    }
}
