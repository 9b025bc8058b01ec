package dev.signals;

import dev.signals.internal.Failures;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Closes a tree, parents first and children in order, with a stack of its own so that any depth fits. */
final class Closer {
    private final Deque<Tree.Node> open = new ArrayDeque<>();
    private final Thread thread = Thread.currentThread();
    private @Nullable Throwable failure;

    private Closer() {}

    static void close(SignalObject object) {
        if (!object.markClosed()) {
            return;
        }
        Tree.Node node = object.node;
        Closer enclosing = node == null ? null : node.closer;
        if (enclosing != null && enclosing.thread == Thread.currentThread()) {
            enclosing.closeOne(object);
            return;
        }
        Closer closer = new Closer();
        closer.closeOne(object);
        closer.closeDescendants();
        Failures.rethrow(closer.failure);
    }

    private void closeOne(SignalObject object) {
        Ties ties = object.ties;
        if (ties != null) {
            failure = ties.cut(Failures.attempt(failure, () -> ties.announce(object)));
        }
        failure = Failures.attempt(failure, object::afterCut);
        Tree.Node node = object.node;
        if (node != null) {
            open.push(node);
        }
    }

    private void closeDescendants() {
        while (!open.isEmpty()) {
            Tree.Node child = Tree.firstChild(open.element());
            if (child == null) {
                Tree.unlink(open.pop());
            } else {
                closeChild(child);
            }
        }
    }

    private void closeChild(Tree.Node child) {
        if (!child.object.isClosed()) {
            child.closer = this;
            Throwable thrown = Failures.attempt(null, child.object::close);
            close(child.object); // In case an override failed, or never called ours.
            child.closer = null;
            failure = thrown == null ? failure : Failures.add(failure, thrown);
        }
        if (open.peek() != child) {
            Tree.unlink(child); // Somebody else is closing it.
        }
    }
}
