package dev.signals.engine.connections;

import dev.signals.engine.objects.DrainState;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.ObjectTree;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.engine.objects.TreeCloser;
import dev.signals.internal.Failures;
import dev.signals.loop.internal.ThreadState;
import dev.signals.loop.waiting.Wait;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An object and its descendants, from the moment when they stop taking calls until they close. {@link Drain} waits in between. */
public final class DrainingTree {
    private final ObjectNode root;

    /** Every object that has been seen in the tree. Guarded by this. */
    private final Map<ObjectNode, DrainState> states = new LinkedHashMap<>();

    /** Held so that the close finds a link even if its sender is gone and its queued calls have been removed. Guarded by this. */
    private final Set<ReceiverLink> links = new LinkedHashSet<>();

    /** The inboxes of the members' suspending slots. Guarded by this. */
    private final Set<LinkInbox<?>> inboxes = new LinkedHashSet<>();

    /** How many follow-up calls there had been at the latest survey. Guarded by this. */
    private long followUps;

    /** Stops new calls through the links. It runs no user code. */
    DrainingTree(ObjectNode root) {
        this.root = root;
        survey();
        root.beginDrain().beforeEarlyClose = this::countUnfinished;
    }

    /**
     * Whether a call to a draining object comes from a call that its tree has accepted, and so is part of that work. A
     * timer, a coroutine in the background or a neighbour on the same loop could keep a drain going for ever.
     */
    public static boolean isFollowUp(ObjectNode receiver) {
        ObjectAffinity affinity = receiver.affinity();
        if (affinity == null) {
            return false;
        }
        ObjectNode caller = null;
        if (Wait.runningCall() instanceof PulledCall<?> call) {
            caller = call.receiver();
        } else if (affinity.core.isCurrent()) {
            Object running = affinity.core.runningSubject();
            caller = running instanceof PostedTask task ? task.receiver() : receiverOfLink(running);
        }
        ObjectAffinity callers = caller == null ? null : caller.affinity();
        if (callers == null || callers.core != affinity.core) {
            return false;
        }
        while (caller != null && caller.drainState() == null) {
            caller = ObjectTree.parentOf(caller); // A new child has no state until the next survey.
        }
        return caller != null;
    }

    private static @Nullable ObjectNode receiverOfLink(@Nullable Object source) {
        return source instanceof LinkHandle handle && handle.get() instanceof ReceiverLink link
                ? link.receiver()
                : null;
    }

    /** Takes in new members and links. Returns whether the tree may have got more work since the previous survey. */
    boolean survey() {
        List<ObjectNode> members = membersOf(root);
        synchronized (this) {
            boolean grown = false;
            for (ObjectNode member : members) {
                grown |= states.put(member, member.beginDrain()) == null;
                links.addAll(member.dependents().incoming.items(ReceiverLink.class));
                grown |= inboxes.addAll(inboxesOf(member));
            }
            long before = followUps;
            followUps = 0;
            for (DrainState state : states.values()) {
                followUps += state.followUps.get();
            }
            return grown || followUps != before;
        }
    }

    private synchronized Set<ObjectNode> members() {
        return new HashSet<>(states.keySet());
    }

    private synchronized List<ReceiverLink> links() {
        return new ArrayList<>(links);
    }

    synchronized List<LinkInbox<?>> inboxes() {
        return new ArrayList<>(inboxes);
    }

    /** An inbox that has a call queued or running, if there is one. */
    @Nullable
    LinkInbox<?> busyInbox() {
        for (LinkInbox<?> inbox : inboxes()) {
            if (!inbox.link.isIdle()) {
                return inbox;
            }
        }
        return null;
    }

    /** Whether the calling thread is inside a call of a member, which is running a nested loop. */
    boolean isInsideCall() {
        ThreadState thread = ThreadState.get();
        Set<ObjectNode> members = members();
        for (int depth = 0; depth < thread.depth(); depth++) {
            if (members.contains(receiverOfLink(thread.markAt(depth)))) {
                return true;
            }
        }
        return PostedTask.isInsideTaskOf(members, thread);
    }

    static List<ObjectNode> membersOf(ObjectNode root) {
        List<ObjectNode> members = ObjectTree.below(root, true);
        members.add(root);
        return members;
    }

    static List<LinkInbox<?>> inboxesOf(ObjectNode member) {
        List<LinkInbox<?>> found = new ArrayList<>();
        for (LinkInbox<?> inbox : member.dependents().incoming.items(LinkInbox.class)) {
            found.add(inbox);
        }
        return found;
    }

    /** Queues all that flow control holds back. Returns what failed. */
    @Nullable
    Throwable flush() {
        Throwable failure = null;
        for (ReceiverLink link : links()) {
            failure = Failures.attempt(failure, link::flush);
        }
        for (LinkInbox<?> inbox : inboxes()) {
            failure = Failures.attempt(failure, inbox.link::flush);
        }
        return failure;
    }

    /** Counts the calls that have not started, and makes sure that they never do. Closing then drops their values. */
    void giveUp() {
        survey();
        stopCalls();
        AtomicLong lost = root.beginDrain().lostCalls;
        ObjectAffinity affinity = root.affinity();
        if (affinity != null) {
            Set<ObjectNode> receivers = members();
            for (Object task : affinity.core.queue.removeIf(task -> receivers.contains(receiverOf(task)))) {
                lost.incrementAndGet();
                if (((QueuedCall) task).source() instanceof LinkHandle handle) {
                    handle.countDrops(1);
                }
            }
        }
        for (LinkInbox<?> inbox : inboxes()) {
            int left = new PendingCallCounter().pendingCalls(inbox.link);
            lost.addAndGet(left);
            inbox.link.handle.countDrops(left);
        }
    }

    /** Counts what a close would cancel now, which includes a suspended call, other than the one that closes. */
    private void countUnfinished() {
        AtomicLong lost = root.beginDrain().lostCalls;
        ObjectAffinity affinity = root.affinity();
        if (affinity != null) {
            Set<ObjectNode> receivers = members();
            affinity.core.queue.forEach(task -> lost.addAndGet(receivers.contains(receiverOf(task)) ? 1 : 0));
        }
        for (LinkInbox<?> inbox : inboxes()) {
            lost.addAndGet(new PendingCallCounter().pendingCalls(inbox.link));
            lost.addAndGet(inbox.runningCallOtherThan(Wait.runningCall()) != null ? 1 : 0);
        }
    }

    /** The object whose close would cancel a queue entry; null for other entries, and those cancelled already. */
    private static @Nullable ObjectNode receiverOf(Object task) {
        if (!(task instanceof QueuedCall call) || (call.target instanceof Wait wait && wait.isDone())) {
            return null;
        }
        if (call.target instanceof PostedTask posted) {
            return posted.guard();
        }
        return receiverOfLink(call.source());
    }

    private synchronized void stopCalls() {
        states.values().forEach(state -> state.over = true);
    }

    /** Closes the tree, and returns what failed. */
    @Nullable
    Throwable close() {
        stopCalls();
        Throwable failure = null;
        for (LinkInbox<?> inbox : inboxes()) {
            failure = Failures.attempt(failure, inbox::close);
        }
        failure = Failures.attempt(failure, () -> TreeCloser.closeThroughOverride(root));
        failure = Failures.attempt(failure, () -> TreeCloser.close(root)); // In case an override never got that far.
        members().forEach(ObjectNode::endDrain); // One that has left the tree meanwhile lives on.
        return failure;
    }

    synchronized long lostCalls() {
        long lost = 0;
        for (DrainState state : states.values()) {
            lost += state.lostCalls.get();
        }
        return lost;
    }
}
