package dev.signals.engine.objects;

import dev.signals.internal.Failures;
import dev.signals.loop.Loop;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.internal.Loops;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves a tree to another loop with its queued calls, while other threads keep posting to it.
 *
 * <ol>
 *   <li>The mover gives the tree a lock that no other tree shares, and takes it. It also takes a new move lock.
 *   <li>It marks each object as moved, by giving its affinity a successor. From now on a poster that asks for the
 *       object's affinity waits for the move lock.
 *   <li>It scans the old loop's queue, and queues a copy of each of the tree's calls on the new loop.
 *   <li>It gives each object its new affinity, and releases the locks.
 *   <li>It wakes the new loop, and tells the objects' listeners and whatever holds calls back for them.
 * </ol>
 *
 * <p>A poster that already has the old affinity queues its call and then checks for the mark. The mover marks and then
 * scans, so at least one of the two finds that call, and the first to claim it queues the copy. The poster does not
 * return until that is done, so its next call cannot overtake.
 */
public final class TreeMover {
    private final ObjectNode root;
    private final Loop loop;
    private final LoopCore to;
    private final Object moveLock = new Object();
    private final List<Runnable> afterwards = new ArrayList<>();

    private TreeMover(ObjectNode root, Loop loop) {
        this.root = root;
        this.loop = loop;
        this.to = Loops.core(loop);
    }

    public static void move(ObjectNode root, Loop loop) {
        TreeMover mover = new TreeMover(root, loop);
        mover.move();
        Throwable failure = null;
        for (Runnable step : mover.afterwards) {
            failure = Failures.attempt(failure, step);
        }
        Failures.rethrow(failure);
    }

    private void move() {
        while (true) {
            ObjectAffinity from = root.affinity();
            if (root.isClosed() || (from != null && from.core == to)) {
                return;
            }
            check(from);
            TreeEntry entry = root.treeEntry();
            if (entry.locked(() -> giveOwnLock(entry)) && entry.locked(() -> relocate(entry, from))) {
                return;
            }
        }
    }

    private void check(@Nullable ObjectAffinity from) {
        ObjectNode parent = ObjectTree.parentOf(root);
        String fault = null;
        if (parent != null) {
            fault = "it is a child of " + parent + ". Move the root of its tree, or call setParent(null) first";
        } else if (from != null && !from.core.isCurrent()) {
            fault = whyNotFromElsewhere(from.core);
        }
        if (fault == null && to.isClosed()) {
            fault = "that loop is closed. Choose an open one";
        }
        if (fault != null) {
            throw new IllegalStateException("Cannot move " + root + " to " + to + ": " + fault);
        }
    }

    private static @Nullable String whyNotFromElsewhere(LoopCore from) {
        boolean stopped = from.checkRunning() != null; // First, since it may find that the loop has ended.
        if (from.hasEnded()) {
            return null;
        }
        return "it lives on " + from + ", and only that loop may move it. "
                + (stopped
                        ? "That loop is not running: start its thread and use invokeLater(() -> moveTo(loop)), or"
                                + " close it, after which any thread may move its objects"
                        : "Use invokeLater(() -> moveTo(loop))");
    }

    /** Carrying a backlog takes long, and objects that merely were in this tree once should not wait for it. */
    private static boolean giveOwnLock(TreeEntry entry) {
        if (entry.parent != null) {
            return false;
        }
        TreeLock own = new TreeLock();
        synchronized (own) {
            entry.subtree().forEach(member -> member.setLock(own));
        }
        return true;
    }

    /** Returns false if another thread has changed what {@link #check} saw. */
    private boolean relocate(TreeEntry entry, @Nullable ObjectAffinity from) {
        if (entry.parent != null || root.affinity != from) {
            return false;
        }
        List<TreeEntry> members = entry.subtree();
        List<ObjectAffinity> arrivals = new ArrayList<>(members.size());
        synchronized (moveLock) {
            for (TreeEntry member : members) {
                ObjectAffinity arrival = new ObjectAffinity(loop, to, moveLock);
                arrivals.add(arrival);
                ObjectAffinity old = member.object.affinity;
                if (old != null) {
                    old.successor = arrival;
                }
            }
            if (from != null) {
                carryCalls(from.core);
                afterwards.add(from.core.heldCalls()::objectsMoved);
            }
            for (int i = 0; i < members.size(); i++) {
                ObjectNode object = members.get(i).object;
                object.affinity = arrivals.get(i);
                Dependents dependents = object.dependents;
                ObjectNode.Listener listener = dependents == null ? null : dependents.listener;
                if (listener != null) {
                    afterwards.add(listener::moved);
                }
            }
        }
        return true;
    }

    private void carryCalls(LoopCore from) {
        for (Object task :
                from.queue.removeIf(task -> task instanceof QueuedCall call && call.isLeftBehindBy(moveLock))) {
            QueuedCall.Offered copy = ((QueuedCall) task).offerCopy();
            if (copy != null) {
                afterwards.add(copy::wakeOrReject);
            }
        }
    }
}
