package dev.signals.loop.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nested {@code exec} calls of one loop, outermost first. It decides which of them an exit ends. */
final class RunStack {
    private final List<LoopRun> running = new ArrayList<>();

    /** The next {@code EventLoop.exec}. It remembers an exit that comes before it. */
    private LoopRun next = new LoopRun(false);

    static IllegalStateException localLoopIsRunning() {
        return new IllegalStateException("This LocalLoop is running already. Make a new one for each nested wait");
    }

    /** Enters the next {@code EventLoop.exec}, or returns null if it may not run. */
    synchronized @Nullable LoopRun enterNext() {
        LoopRun run = next;
        next = new LoopRun(false);
        return enter(run) ? run : null;
    }

    /** Enters the run of a thread that is about to start, so that an exit finds it however early it comes. */
    synchronized void enterOutermost(LoopRun run) {
        if (next.isExiting()) {
            run.exit(next.exitAt, next.code);
            next = new LoopRun(false);
        }
        running.add(run);
    }

    /** Returns false if an enclosing {@code EventLoop.exec} is exiting, because a new run would delay that. */
    synchronized boolean enter(LoopRun run) {
        if (running.contains(run)) {
            throw localLoopIsRunning();
        }
        for (LoopRun outer : running) {
            if (!outer.local && outer.isExiting()) {
                return false;
            }
        }
        return running.add(run);
    }

    /** Removes the run, and returns its exit code, or {@code defaultCode} if it was not told to exit. */
    synchronized int leave(LoopRun run, int defaultCode) {
        running.remove(run);
        int code = run.isExiting() ? run.code : defaultCode;
        if (run.local) {
            run.exitAt = LoopRun.NEVER; // A LocalLoop may run again.
        }
        return code;
    }

    /**
     * Ends the innermost {@code EventLoop.exec} and the local loops inside it.
     *
     * @param fromOtherThread if so, an {@code exec} that is exiting already is passed over, since the caller cannot know
     *     whether it has returned yet
     * @param remember whether the exit is kept for the next {@code exec} if none is running
     */
    synchronized void exitInnermost(long position, int code, boolean fromOtherThread, boolean remember) {
        boolean found = false;
        for (int i = running.size() - 1; i >= 0; i--) {
            LoopRun run = running.get(i);
            found |= !run.local;
            if (!run.local && !(fromOtherThread && run.isExiting())) {
                exitFrom(i, position, code);
                return;
            }
        }
        if (!found) {
            exitFrom(0, position, code);
            if (remember) {
                next.exit(position, code);
            }
        }
    }

    /** Ends that run, now or when it starts. Unless it is local, the runs inside it end too. */
    synchronized void exit(LoopRun run, long position, int code) {
        run.exit(position, code);
        if (!run.local && running.contains(run)) {
            exitFrom(running.indexOf(run), position, code);
        }
    }

    private void exitFrom(int index, long position, int code) {
        for (LoopRun run : running.subList(index, running.size())) {
            run.exit(position, code);
        }
    }
}
