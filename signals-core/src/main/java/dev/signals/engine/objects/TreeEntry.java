package dev.signals.engine.objects;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An object's place in its tree. Siblings are doubly linked, so any one leaves in constant time. */
final class TreeEntry {
    final ObjectNode object;

    /** Leads to the lock that guards the links below; see {@link #lock()}. */
    private TreeLock lock;

    @Nullable
    TreeEntry parent;

    @Nullable
    TreeEntry firstChild;

    @Nullable
    TreeEntry lastChild;

    @Nullable
    TreeEntry previous;

    @Nullable
    TreeEntry next;

    /** The close that is calling this object's {@code close()}, and will then see to its children. */
    volatile @Nullable TreeCloser closer;

    /** The next entry on the stack of the close that has this one. Only that close uses it. */
    @Nullable
    TreeEntry belowOnStack;

    TreeEntry(ObjectNode object, TreeLock lock) {
        this.object = object;
        this.lock = lock;
    }

    /**
     * The lock of this entry's tree. It changes only while both the old and the new lock are held, so a caller takes it
     * and then checks that this method still returns it.
     */
    TreeLock lock() {
        return lock.current();
    }

    void setLock(TreeLock next) {
        lock = next;
    }

    /** Calls {@code action} under the lock of this entry's tree. */
    <R extends @Nullable Object> R locked(Supplier<R> action) {
        while (true) {
            TreeLock held = lock();
            synchronized (held) {
                if (held == lock()) {
                    return action.get();
                }
            }
        }
    }

    void append(TreeEntry child) {
        child.parent = this;
        child.previous = lastChild;
        if (lastChild == null) {
            firstChild = child;
        } else {
            lastChild.next = child;
        }
        lastChild = child;
    }

    void leaveParent() {
        if (parent == null) {
            return;
        }
        if (previous == null) {
            parent.firstChild = next;
        } else {
            previous.next = next;
        }
        if (next == null) {
            parent.lastChild = previous;
        } else {
            next.previous = previous;
        }
        parent = null;
        previous = null;
        next = null;
    }

    void addChildrenTo(List<TreeEntry> list) {
        for (TreeEntry child = firstChild; child != null; child = child.next) {
            list.add(child);
        }
    }

    /** This entry and its descendants, nearest first. */
    List<TreeEntry> subtree() {
        List<TreeEntry> entries = new ArrayList<>();
        entries.add(this);
        for (int i = 0; i < entries.size(); i++) {
            entries.get(i).addChildrenTo(entries);
        }
        return entries;
    }
}
