package dev.signals.engine.connections;

import dev.signals.engine.objects.DrainState;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.ObjectTree;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.engine.objects.TreeCloser;
import dev.signals.internal.Failures;
import dev.signals.loop.waiting.Wait;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An object and its descendants, from the moment when they stop taking calls until they close. {@link Drain} waits in between. */
final class DrainingTree {
    private final ObjectNode root;
    private final List<ObjectNode> members;
    private final List<DrainState> states = new ArrayList<>();

    /** Held so that the close finds a link even if its sender is gone and its queued calls have been removed. */
    private final List<ReceiverLink> links = new ArrayList<>();

    /** The inboxes of the members' suspending slots. */
    final List<LinkInbox<?>> inboxes = new ArrayList<>();

    /** Stops new calls through the links. It runs no user code. */
    DrainingTree(ObjectNode root) {
        this.root = root;
        members = membersOf(root);
        for (ObjectNode member : members) {
            states.add(member.beginDrain());
            links.addAll(member.dependents().incoming.items(ReceiverLink.class));
            inboxes.addAll(inboxesOf(member));
        }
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

    /** Queues all that flow control holds back, and ends the inboxes. Returns what failed. */
    @Nullable
    Throwable flush() {
        Throwable failure = null;
        for (ReceiverLink link : links) {
            failure = Failures.attempt(failure, link::flush);
        }
        for (LinkInbox<?> inbox : inboxes) {
            failure = Failures.attempt(failure, inbox.link::flush);
            failure = Failures.attempt(failure, inbox::end);
        }
        return failure;
    }

    /** Counts the calls that have not started, and makes sure that they never do. Closing then drops their values. */
    void giveUp() {
        states.forEach(state -> state.over = true);
        AtomicLong lost = states.get(0).lostCalls;
        ObjectAffinity affinity = root.affinity();
        if (affinity != null) {
            Set<ObjectNode> receivers = new HashSet<>(members);
            for (Object task : affinity.core.queue.removeIf(task -> receivers.contains(receiverOf(task)))) {
                lost.incrementAndGet();
                if (((QueuedCall) task).source() instanceof LinkHandle handle) {
                    handle.countDrops(1);
                }
            }
        }
        for (LinkInbox<?> inbox : inboxes) {
            int left = new PendingCallCounter().pendingCalls(inbox.link);
            lost.addAndGet(left);
            inbox.link.handle.countDrops(left);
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
        return call.source() instanceof LinkHandle handle && handle.get() instanceof ReceiverLink link
                ? link.receiver()
                : null;
    }

    /** Closes the tree, and returns what failed. */
    @Nullable
    Throwable close() {
        states.forEach(state -> state.over = true);
        Throwable failure = null;
        for (LinkInbox<?> inbox : inboxes) {
            failure = Failures.attempt(failure, inbox::close);
        }
        failure = Failures.attempt(failure, () -> TreeCloser.closeThroughOverride(root));
        failure = Failures.attempt(failure, () -> TreeCloser.close(root)); // In case an override never got that far.
        members.forEach(ObjectNode::endDrain); // One that has left the tree meanwhile lives on.
        return failure;
    }

    long lostCalls() {
        long lost = 0;
        for (DrainState state : states) {
            lost += state.lostCalls.get();
        }
        return lost;
    }
}
