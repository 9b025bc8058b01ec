package dev.signals.engine.objects;

import dev.signals.internal.Failures;
import dev.signals.internal.StateContext;
import org.jspecify.annotations.Nullable;

/** Closes a tree, parents first and children in order. It keeps a stack of its own, so a tree of any depth fits. */
public final class TreeCloser {
    private final Thread thread = Thread.currentThread();

    /** The top of the stack of closed objects whose children may still be open. */
    private @Nullable TreeEntry top;

    private @Nullable Throwable failure;

    private TreeCloser() {}

    public static void close(ObjectNode object) {
        if (!object.markClosed()) {
            return;
        }
        DrainState drain = object.drainState();
        Runnable countLoss = drain == null || drain.over ? null : drain.beforeEarlyClose;
        if (countLoss != null) {
            countLoss.run();
        }
        StateContext.runUntracked(() -> closeMarked(object)); // What its slots read is no input of the closing code.
    }

    private static void closeMarked(ObjectNode object) {
        TreeEntry entry = object.treeEntry;
        TreeCloser enclosing = entry == null ? null : entry.closer;
        if (enclosing != null && enclosing.thread == Thread.currentThread()) {
            enclosing.closeOne(object);
            return;
        }
        TreeCloser closer = new TreeCloser();
        closer.closeOne(object);
        closer.closeDescendants();
        Failures.rethrow(closer.failure);
    }

    /** Closes the object on its loop, after the calls queued so far; at once if it has no loop that can. */
    public static void closeLater(ObjectNode object) {
        CallContext.Captured context = CallContext.capture();
        Runnable close = () -> context.run(() -> closeThroughOverride(object));
        ObjectAffinity affinity = object.affinity();
        if (affinity == null || object.isClosed()) {
            close.run();
        } else {
            QueuedCall.post(affinity, PostedTask.closing(close), null, false);
        }
    }

    /** Closes the object as its user would, unless it is closed. */
    public static void closeThroughOverride(ObjectNode object) {
        Failures.rethrow(object.isClosed() ? null : callClose(object));
    }

    /** Calls the public object's {@code close()}, and returns what it threw. */
    private static @Nullable Throwable callClose(ObjectNode object) {
        try {
            object.object.close();
            return null;
        } catch (Throwable thrown) {
            return thrown;
        }
    }

    private void closeOne(ObjectNode object) {
        Dependents dependents = object.dependents;
        if (dependents != null) {
            failure = dependents.close(failure);
        }
        TreeEntry entry = object.treeEntry;
        if (entry != null) {
            entry.belowOnStack = top;
            top = entry;
        }
    }

    private void closeDescendants() {
        while (top != null) {
            TreeEntry entry = top;
            TreeEntry child = entry.<@Nullable TreeEntry>locked(() -> firstChildOrLeave(entry));
            if (child == null) {
                top = entry.belowOnStack;
                entry.belowOnStack = null;
            } else {
                closeChild(child);
            }
        }
    }

    private static @Nullable TreeEntry firstChildOrLeave(TreeEntry entry) {
        if (entry.firstChild == null) {
            entry.leaveParent();
        }
        return entry.firstChild;
    }

    private void closeChild(TreeEntry child) {
        if (!child.object.isClosed()) {
            child.closer = this;
            Throwable thrown = callClose(child.object);
            close(child.object); // In case an override failed, or never called super.close().
            child.closer = null;
            failure = thrown == null ? failure : Failures.add(failure, thrown);
        }
        if (top != child) {
            ObjectTree.leaveParent(child); // Somebody else is closing it.
        }
    }
}
