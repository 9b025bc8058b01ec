package dev.signals.loop.internal;

import org.jspecify.annotations.Nullable;

/** A {@code LocalLoop} that runs a toolkit's own nested event loop. An exit takes its turn among the loop's calls. */
final class ToolkitLocalRun implements LocalRun {
    private final HostedLoop loop;
    private final NestedEventLoops nesting;

    // Guarded by this.
    private boolean running;
    private @Nullable Integer exitCode;

    /** Ends the nested loop that is running, if any. */
    private @Nullable Runnable leave;

    ToolkitLocalRun(HostedLoop loop, NestedEventLoops nesting) {
        this.loop = loop;
        this.nesting = nesting;
    }

    @Override
    public int exec() {
        if (!loop.isCurrent()) {
            throw loop.wrongThread("exec");
        }
        synchronized (this) {
            if (running) {
                throw RunStack.localLoopIsRunning();
            }
            running = true;
        }
        Integer code;
        try {
            nesting.run(this::entered);
        } finally {
            synchronized (this) {
                code = exitCode;
                exitCode = null;
                leave = null;
                running = false;
            }
        }
        return code != null ? code : -1;
    }

    private void entered(Runnable leaveAction) {
        synchronized (this) {
            leave = leaveAction;
            if (exitCode == null) {
                return;
            }
        }
        loop.post(leaveAction, false);
    }

    @Override
    public void exit(int code) {
        Runnable leaveAction;
        synchronized (this) {
            if (exitCode != null) {
                return;
            }
            exitCode = code;
            leaveAction = leave;
        }
        if (leaveAction != null) {
            loop.post(leaveAction, false);
        }
    }
}
