package dev.signals.loop.internal;

import dev.signals.loop.waiting.Wait;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A thread on which a toolkit has been seen to run. It keeps what is needed to recognise a successor once it has died. */
final class ToolkitThread {
    private static final String AWT_THREAD = "java.awt.EventDispatchThread";

    private final WeakReference<Thread> thread;
    private final String type;
    private final String nameWithoutNumber;
    private final long id;

    @SuppressWarnings("deprecation") // threadId() needs JDK 19.
    ToolkitThread(Thread thread) {
        this.thread = new WeakReference<>(thread);
        this.type = thread.getClass().getName();
        this.nameWithoutNumber = nameWithoutNumber(thread);
        this.id = thread.getId();
    }

    static boolean isAwt(Thread thread) {
        return thread.getClass().getName().equals(AWT_THREAD);
    }

    /** AWT ends its thread when it has no window and nothing to do, and starts another for the next event. */
    boolean isAwt() {
        return type.equals(AWT_THREAD);
    }

    @Nullable
    Thread get() {
        return thread.get();
    }

    boolean hasDied() {
        Thread known = thread.get();
        return known == null || known.getState() == Thread.State.TERMINATED;
    }

    /** The live threads that may have replaced this one: they are newer, and alike in class and name. */
    @SuppressWarnings("deprecation") // threadId() needs JDK 19.
    List<Thread> possibleSuccessors() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] live = new Thread[root.activeCount() * 2 + 16];
        List<Thread> found = new ArrayList<>();
        for (int i = root.enumerate(live) - 1; i >= 0; i--) {
            Thread other = live[i];
            // A toolkit's thread identifies itself during any of the library's waits, so one that waits is not it.
            if (other.getId() > id
                    && other.getClass().getName().equals(type)
                    && nameWithoutNumber(other).equals(nameWithoutNumber)
                    && !(LockSupport.getBlocker(other) instanceof Wait)) {
                found.add(other);
            }
        }
        return found;
    }

    private static String nameWithoutNumber(Thread thread) {
        String name = thread.getName();
        int end = name.length();
        while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
            end--;
        }
        return name.substring(0, end);
    }
}
