package dev.signals.loop.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nested {@code exec} calls of one loop, outermost first, and which of them an exit ends. */
final class Levels {
    private final List<Level> running = new ArrayList<>();

    /** The next plain {@code exec}, so that another thread's exit is not lost for coming just before it. */
    private Level next = new Level(false);

    /** Enters the next plain level; returns null if it may not run. */
    synchronized @Nullable Level enterNext() {
        Level level = next;
        next = new Level(false);
        return enter(level) ? level : null;
    }

    /** Returns false if an enclosing level is exiting, which a new one would hold up. */
    synchronized boolean enter(Level level) {
        if (running.contains(level)) {
            throw new IllegalStateException("This LocalLoop is running already. Make a new one for each nested wait");
        }
        for (Level outer : running) {
            if (!outer.local && outer.isExiting()) {
                return false;
            }
        }
        return running.add(level);
    }

    /** Leaves the innermost level, makes it ready to run again, and returns its exit code or else the default. */
    synchronized int leave(int defaultCode) {
        Level level = running.remove(running.size() - 1);
        int code = level.isExiting() ? level.code : defaultCode;
        level.exitAt = Level.NEVER;
        return code;
    }

    synchronized void exitInnermost(long position, int code, boolean holdForNext) {
        int from = running.size() - 1;
        while (from > 0 && running.get(from).local) {
            from--;
        }
        if (from >= 0) {
            exitFrom(from, position, code);
        } else if (holdForNext) {
            next.exit(position, code);
        }
    }

    synchronized void exit(Level level, long position, int code) {
        level.exit(position, code);
        if (!level.local && running.contains(level)) {
            exitFrom(running.indexOf(level), position, code);
        }
    }

    private void exitFrom(int index, long position, int code) {
        for (Level level : running.subList(index, running.size())) {
            level.exit(position, code);
        }
    }
}
