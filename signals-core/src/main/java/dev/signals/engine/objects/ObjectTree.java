package dev.signals.engine.objects;

import dev.signals.loop.internal.LoopCore;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and changes the links between parents and children. */
public final class ObjectTree {
    private ObjectTree() {}

    /** Makes a new object the last child of {@code parent}, on the parent's loop. */
    public static void adoptNew(ObjectNode parent, ObjectNode child) {
        TreeEntry above = parent.treeEntry();
        above.locked(() -> {
            checkOpen(parent);
            TreeEntry entry = new TreeEntry(child, above.lock());
            child.startAsChild(entry, parent.affinity);
            above.append(entry);
            return entry;
        });
    }

    /** The caller has created the object's tree entry first, so a concurrent close is either seen here or sees that. */
    private static void checkOpen(ObjectNode object) {
        if (object.isClosed()) {
            throw new IllegalStateException(object + " is closed, so it can be given no parent or child");
        }
    }

    public static void setParent(ObjectNode child, @Nullable ObjectNode parent) {
        TreeEntry entry = child.treeEntry();
        if (parent == null) {
            leaveParent(entry);
            return;
        }
        TreeEntry above = parent.treeEntry();
        while (true) {
            TreeLock own = entry.lock();
            TreeLock other = above.lock();
            TreeLock first = own.number < other.number ? own : other;
            TreeLock second = first == own ? other : own;
            synchronized (first) {
                synchronized (second) {
                    if (own == entry.lock() && other == above.lock()) {
                        adopt(above, entry);
                        return;
                    }
                }
            }
        }
    }

    private static void adopt(TreeEntry parent, TreeEntry child) {
        if (child.parent == parent) {
            return;
        }
        checkAdoption(parent, child);
        child.leaveParent();
        parent.append(child);
        if (child.firstChild == null) {
            child.setLock(parent.lock());
        } else {
            parent.lock().mergeWith(child.lock());
        }
    }

    private static void checkAdoption(TreeEntry parent, TreeEntry child) {
        checkOpen(child.object);
        checkOpen(parent.object);
        LoopCore own = loopOf(child);
        LoopCore other = loopOf(parent);
        if (own != other) {
            throw new IllegalArgumentException(child.object + " is on " + Objects.toString(own, "no loop")
                    + ", but its new parent " + parent.object + " is on " + Objects.toString(other, "no loop")
                    + ". Move them to one loop first");
        }
        // An object with no children is nobody's ancestor, which spares most adoptions the walk to the root.
        for (TreeEntry up = parent; up != null; up = child.firstChild == null ? null : up.parent) {
            if (up == child) {
                throw new IllegalArgumentException(
                        child.object + " cannot be a child of itself or of its descendant " + parent.object);
            }
        }
    }

    private static @Nullable LoopCore loopOf(TreeEntry entry) {
        ObjectAffinity affinity = entry.object.affinity;
        return affinity == null ? null : affinity.core;
    }

    static void leaveParent(TreeEntry child) {
        child.locked(() -> {
            child.leaveParent();
            return child;
        });
    }

    public static @Nullable ObjectNode parentOf(ObjectNode object) {
        TreeEntry entry = object.treeEntry;
        TreeEntry parent = entry == null ? null : entry.<@Nullable TreeEntry>locked(() -> entry.parent);
        return parent == null ? null : parent.object;
    }

    /** The children, or with {@code deep} all descendants, nearest first. */
    public static List<ObjectNode> below(ObjectNode object, boolean deep) {
        TreeEntry entry = object.treeEntry;
        List<ObjectNode> found = new ArrayList<>();
        if (entry != null) {
            for (TreeEntry descendant : entry.locked(() -> below(entry, deep))) {
                found.add(descendant.object);
            }
        }
        return found;
    }

    private static List<TreeEntry> below(TreeEntry entry, boolean deep) {
        List<TreeEntry> entries = new ArrayList<>();
        entry.addChildrenTo(entries);
        for (int i = 0; deep && i < entries.size(); i++) {
            entries.get(i).addChildrenTo(entries);
        }
        return entries;
    }
}
