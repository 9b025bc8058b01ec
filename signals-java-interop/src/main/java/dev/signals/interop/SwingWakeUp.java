package dev.signals.interop;

import java.awt.Toolkit;
import java.awt.event.InvocationEvent;
import java.security.AccessController;
import java.security.PrivilegedAction;

/**
 * The event that {@link java.awt.EventQueue#invokeLater} would post, made more cheaply. Before JDK 24, the constructor of
 * every AWT event walks the stack to record its access control context, which is slow from inside an emit. A clone skips
 * the constructor.
 */
final class SwingWakeUp extends InvocationEvent implements Cloneable {
    /** Made with privilege, so that it keeps no caller's class loader. */
    @SuppressWarnings("removal")
    private static final SwingWakeUp TEMPLATE =
            AccessController.doPrivileged((PrivilegedAction<SwingWakeUp>) SwingWakeUp::new);

    private long postedAt;

    private SwingWakeUp() {
        super(Toolkit.getDefaultToolkit(), () -> {});
    }

    static void post(Runnable task) {
        SwingWakeUp event;
        try {
            event = (SwingWakeUp) TEMPLATE.clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
        event.runnable = task;
        event.postedAt = System.currentTimeMillis();
        Toolkit.getDefaultToolkit().getSystemEventQueue().postEvent(event);
    }

    @Override
    public long getWhen() {
        return postedAt;
    }
}
