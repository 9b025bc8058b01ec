package dev.signals.loop.internal;

/** What a {@code LocalLoop} does, for the kind of loop that it was created on. */
public interface LocalRun {
    int exec();

    void exit(int code);

    /** Creates one for the calling thread, or throws and changes nothing if its loop cannot run nested. */
    static LocalRun forCurrentThread() {
        LoopCore current = CurrentLoop.findIncludingUserLoops();
        if (current instanceof ToolkitLoop || current instanceof UserLoop) {
            // Several loops may share the thread. A nested loop of any of them runs the calls of all.
            for (HostedLoop loop : CurrentLoop.findAllHosted()) {
                NestedEventLoops nesting = loop instanceof ToolkitLoop toolkit ? toolkit.nesting : null;
                if (nesting != null && !(current instanceof SteppedLoop)) {
                    return new ToolkitLocalRun(loop, nesting);
                }
            }
        }
        if (ToolkitThread.isAwt(Thread.currentThread())
                && !(current instanceof ThreadLoop || current instanceof Lane)) {
            throw new IllegalStateException(
                    "A LocalLoop on Swing's thread needs the Swing loop. Call SwingLoop.get() before creating it");
        }
        if (current != null && !(current instanceof ThreadLoop)) {
            throw new IllegalStateException("A LocalLoop cannot run on " + current + ", which would stop while it"
                    + " waits. Only an EventLoop and Swing's loop can run nested. Connect a slot to the reply instead");
        }
        ThreadLoop loop = ThreadLoop.forCurrentThread();
        LoopRun run = new LoopRun(true);
        return new LocalRun() {
            @Override
            public int exec() {
                return loop.exec(run);
            }

            @Override
            public void exit(int code) {
                loop.exit(run, code);
            }
        };
    }
}
