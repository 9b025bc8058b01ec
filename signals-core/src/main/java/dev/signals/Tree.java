package dev.signals;

import dev.signals.internal.Failures;
import dev.signals.loop.Loop;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parents, children and moves. One lock guards them all, since a change touches two objects and a move a whole tree. */
final class Tree {
    /** No user code runs under it. An emit takes it only when it races with a move. */
    static final Object LOCK = new Object();

    private Tree() {}

    /** An object's place in its tree. Siblings are linked, so that any one leaves in constant time. */
    static final class Node {
        final SignalObject object;

        @Nullable
        Node parent;

        @Nullable
        Node first;

        @Nullable
        Node last;

        @Nullable
        Node previous;

        @Nullable
        Node next;

        /** The close that is calling this object's {@code close()}, and will see to its children. */
        volatile @Nullable Closer closer;

        Node(SignalObject object) {
            this.object = object;
        }
    }

    private static Node nodeOf(SignalObject object) {
        Node node = object.node;
        if (node == null) {
            node = new Node(object);
            object.node = node;
        }
        return node;
    }

    static void adoptNew(SignalObject parent, SignalObject child) {
        synchronized (LOCK) {
            Node above = openNodeOf(parent);
            Home home = parent.residence;
            child.residence = home == null ? null : new Home(home.loop, home.core);
            append(above, nodeOf(child));
        }
    }

    /** The node comes before the look, so that a racing close either is seen or sees the node. */
    private static Node openNodeOf(SignalObject object) {
        Node node = nodeOf(object);
        if (object.isClosed()) {
            throw new IllegalStateException(object.describe() + " is closed, so it can be given no parent or child");
        }
        return node;
    }

    static void setParent(SignalObject child, @Nullable SignalObject parent) {
        synchronized (LOCK) {
            if (parentOf(child) == parent) {
                return;
            }
            if (parent == null) {
                unlink(nodeOf(child));
                return;
            }
            Node node = openNodeOf(child);
            Node above = openNodeOf(parent);
            if (parent.loop() != child.loop()) {
                throw new IllegalArgumentException(
                        child.describe() + " is on " + placeOf(child) + ", but its new parent " + parent.describe()
                                + " is on " + placeOf(parent) + ". Move them to one loop first");
            }
            for (Node up = above; up != null; up = node.first == null ? null : up.parent) {
                if (up == node) {
                    throw new IllegalArgumentException(child.describe()
                            + " cannot be a child of itself or of its descendant " + parent.describe());
                }
            }
            unlink(node);
            append(above, node);
        }
    }

    private static String placeOf(SignalObject object) {
        Home home = object.residence;
        return home == null ? "no loop" : home.core.toString();
    }

    private static void append(Node parent, Node child) {
        child.parent = parent;
        child.previous = parent.last;
        if (parent.last == null) {
            parent.first = child;
        } else {
            parent.last.next = child;
        }
        parent.last = child;
    }

    static void unlink(Node child) {
        synchronized (LOCK) {
            Node parent = child.parent;
            if (parent == null) {
                return;
            }
            if (child.previous == null) {
                parent.first = child.next;
            } else {
                child.previous.next = child.next;
            }
            if (child.next == null) {
                parent.last = child.previous;
            } else {
                child.next.previous = child.previous;
            }
            child.parent = null;
            child.previous = null;
            child.next = null;
        }
    }

    static @Nullable Node firstChild(Node node) {
        synchronized (LOCK) {
            return node.first;
        }
    }

    static @Nullable SignalObject parentOf(SignalObject object) {
        synchronized (LOCK) {
            Node node = object.node;
            return node == null || node.parent == null ? null : node.parent.object;
        }
    }

    static List<SignalObject> childrenOf(SignalObject object) {
        List<SignalObject> children = new ArrayList<>();
        synchronized (LOCK) {
            addChildren(object, children);
        }
        return children;
    }

    /** The object and its descendants, nearest first. */
    static List<SignalObject> subtree(SignalObject root) {
        List<SignalObject> objects = new ArrayList<>();
        objects.add(root);
        synchronized (LOCK) {
            for (int i = 0; i < objects.size(); i++) {
                addChildren(objects.get(i), objects);
            }
        }
        return objects;
    }

    private static void addChildren(SignalObject object, List<SignalObject> to) {
        Node node = object.node;
        for (Node child = node == null ? null : node.first; child != null; child = child.next) {
            to.add(child.object);
        }
    }

    static void move(SignalObject root, Loop loop) {
        LoopCore to = Loops.core(loop);
        List<Runnable> afterwards = new ArrayList<>();
        while (true) {
            Home from = root.home();
            if (root.isClosed() || (from != null && from.core == to)) {
                return;
            }
            checkMove(root, from, to);
            synchronized (LOCK) {
                if (root.residence == from && parentOf(root) == null) {
                    relocate(subtree(root), from, loop, to, afterwards);
                    break;
                }
            }
        }
        Throwable failure = null;
        for (Runnable step : afterwards) {
            failure = Failures.attempt(failure, step);
        }
        Failures.rethrow(failure);
    }

    private static void checkMove(SignalObject root, @Nullable Home from, LoopCore to) {
        SignalObject parent = parentOf(root);
        String fault = null;
        if (parent != null) {
            fault = "it is a child of " + parent.describe()
                    + ". Move the root of its tree, or call setParent(null) first";
        } else if (from != null && !from.core.isCurrent() && !from.core.hasEnded()) {
            fault = "it lives on " + from.core
                    + ", and only that loop may move it. Use invokeLater(() -> moveTo(loop))";
        } else if (to.isClosed()) {
            fault = "that loop is closed. Choose an open one";
        }
        if (fault != null) {
            throw new IllegalStateException("Cannot move " + root.describe() + " to " + to + ": " + fault);
        }
    }

    /** Vacates, carries the queued calls over, and only then shows the new homes, so that no new call gets ahead. */
    private static void relocate(
            List<SignalObject> objects, @Nullable Home from, Loop loop, LoopCore to, List<Runnable> afterwards) {
        List<Home> homes = new ArrayList<>(objects.size());
        for (SignalObject object : objects) {
            Home home = new Home(loop, to);
            homes.add(home);
            if (object.residence != null) {
                object.residence.successor = home;
            }
        }
        if (from != null) {
            for (Object task : from.core.queue.removeIf(task -> task instanceof Call call && call.isLeftBehind())) {
                Call.Offered copy = ((Call) task).requeue();
                if (copy != null) {
                    afterwards.add(copy);
                }
            }
        }
        for (int i = 0; i < objects.size(); i++) {
            objects.get(i).residence = homes.get(i);
            afterwards.add(objects.get(i)::afterMove);
        }
    }
}
