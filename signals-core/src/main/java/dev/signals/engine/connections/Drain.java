package dev.signals.engine.connections;

import dev.signals.engine.objects.CallContext;
import dev.signals.engine.objects.DrainState;
import dev.signals.engine.objects.ObjectAffinity;
import dev.signals.engine.objects.ObjectNode;
import dev.signals.engine.objects.PostedTask;
import dev.signals.engine.objects.QueuedCall;
import dev.signals.engine.objects.TreeCloser;
import dev.signals.internal.Failures;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.internal.LoopCore;
import dev.signals.loop.waiting.Wait;
import dev.signals.loop.waiting.WaitTarget;
import java.time.Duration;
import java.util.Collections;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The operation of {@code drainAndClose}.
 *
 * <ol>
 *   <li>The {@link DrainingTree} stops taking calls, and queues what its flow control holds.
 *   <li>When the last of its inboxes has finished, a task is queued behind all the calls that it has accepted.
 *   <li>That task closes the tree, on its loop.
 * </ol>
 *
 * <p>Each step sets off the next, so the drain goes on if its caller is interrupted or cancelled. If time runs out, the
 * caller closes the tree itself. {@link #closing} decides which of the two does.
 */
public final class Drain extends Operation {
    private final ObjectNode root;
    private final @Nullable WaitTarget within;
    private final Closed closed;
    private final CallContext.Captured context = CallContext.capture();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile @Nullable DrainingTree tree;

    /** Whether the loop has refused the last task. A closing loop does that while it still runs what it has accepted. */
    private volatile boolean refused;

    /** Why the loop will not get to the last task, though it has kept it. */
    private volatile @Nullable DeliveryException stopped;

    private volatile @Nullable Throwable closeFailure;
    private boolean inTime = true;

    /** Prepares a drain, which starts when it is driven. {@code within} is the pulled call that the caller is part of. */
    public Drain(ObjectNode root, Duration timeout, @Nullable WaitTarget within) {
        this.root = root;
        this.within = within;
        this.closed = new Closed(timeout);
        DrainState earlier = root.drainState();
        if (root.isClosed() || (earlier != null && earlier.over)) {
            TreeCloser.close(root); // The caller may be an override of close(), which a drain is calling.
            closed.skip();
        }
    }

    /** After the end, whether every accepted call has run. */
    public boolean lostNothing() {
        DrainingTree drained = tree;
        return inTime && (drained == null || drained.lostCalls() == 0);
    }

    private void start() {
        if (isCallersOwn()) {
            closed.abort(new DeadlockException("Deadlock: " + within + " would wait for " + closed
                    + ", which waits for that same call. Drain the object from outside its slots, or use closeLater"));
            return;
        }
        DrainingTree started = new DrainingTree(root);
        tree = started;
        report(started.flush());
        AtomicInteger busy = new AtomicInteger(started.inboxes.size() + 1);
        Runnable oneDone = () -> {
            if (busy.decrementAndGet() == 0) {
                queueClose();
            }
        };
        started.inboxes.forEach(inbox -> inbox.whenFinished(oneDone));
        oneDone.run();
    }

    private boolean isCallersOwn() {
        WaitTarget own = within == null ? null : within.occupies();
        return own != null
                && DrainingTree.membersOf(root).stream()
                        .anyMatch(member -> DrainingTree.inboxesOf(member).contains(own));
    }

    private void queueClose() {
        ObjectAffinity affinity = root.affinity();
        if (affinity == null) {
            close();
        } else if (!closing.get()) {
            PostedTask last = new PostedTask(this::close, null, why -> {
                refused = true;
                closeIfLoopIsDone();
            });
            QueuedCall.post(affinity, last, null, false);
        }
    }

    private @Nullable LoopCore loop() {
        ObjectAffinity affinity = root.affinity();
        return affinity == null ? null : affinity.core;
    }

    /** Takes the place of the last task, if the loop has refused that. Only a waiting caller can check again later. */
    private void closeIfLoopIsDone() {
        LoopCore loop = loop();
        if (refused
                && loop != null
                && (closed.isDone() || loop.hasEnded() || (loop.pendingCount() == 0 && loop.thread() == null))) {
            close();
        }
    }

    private void close() {
        if (closing.compareAndSet(false, true)) {
            closed.start();
            Throwable failure = Failures.attempt(
                    null,
                    () -> context.run(
                            () -> Failures.rethrow(Objects.requireNonNull(tree).close())));
            closeFailure = failure;
            if (!closed.finish(failure)) {
                report(failure);
            }
        }
    }

    private void giveUp(DrainingTree unfinished, Throwable why) {
        inTime = false;
        if (!closing.compareAndSet(false, true)) {
            return; // The calls have run, and the close itself is slow.
        }
        unfinished.giveUp();
        Throwable failure = unfinished.close();
        long lost = unfinished.lostCalls();
        if (lost > 0) {
            report(new DeliveryException(
                    root + " was closed with " + lost + (lost == 1 ? " call" : " calls") + " left: " + why.getMessage(),
                    why.getCause()));
        }
        Failures.rethrow(failure);
    }

    private void report(@Nullable Throwable failure) {
        LoopCore loop = loop();
        if (failure != null && loop != null) {
            loop.report(failure, root.object);
        } else if (failure != null) {
            Failures.reportUncaught(failure, root.object);
        }
    }

    @Override
    @Nullable
    Wait resume() {
        return currentWait();
    }

    @Override
    @Nullable
    Wait currentWait() {
        return closed.isDone() ? null : closed;
    }

    @Override
    @SuppressWarnings({"NullAway", "ReferenceEquality"}) // It does not read the type argument, which allows null.
    public @Nullable Void result() {
        Throwable failure = closed.failure();
        DrainingTree started = tree;
        boolean timedOut = failure instanceof DeliveryException && failure.getCause() instanceof TimeoutException;
        if (started != null && failure != null && failure != closeFailure && (timedOut || failure == stopped)) {
            giveUp(started, failure);
        } else {
            closeIfLoopIsDone();
            Failures.rethrow(failure);
        }
        return null;
    }

    @Override
    public void cancel() {
        report(withdraw(closed));
        closeIfLoopIsDone();
    }

    /** The caller's wait for the close. */
    private final class Closed extends Wait {
        Closed(Duration timeout) {
            super(timeout, true);
        }

        @Override
        protected void begin() {
            if (tree == null) {
                Drain.this.start();
            }
        }

        @Override
        protected @Nullable Object target() {
            DrainingTree started = tree;
            for (LinkInbox<?> inbox : started != null ? started.inboxes : Collections.<LinkInbox<?>>emptyList()) {
                if (!inbox.isFinished()) {
                    WaitTarget call = inbox.runningCallOtherThan(null);
                    return call != null ? call : inbox;
                }
            }
            return loop();
        }

        @Override
        protected void beforeSleep() {
            recheck();
        }

        @Override
        protected void recheck() {
            DrainingTree started = tree;
            if (started != null) {
                started.inboxes.forEach(LinkInbox::announceIfFinished);
            }
            DeliveryException why = target() instanceof WaitTarget target ? target.checkRunning() : null;
            closeIfLoopIsDone();
            if (why != null) {
                stopped = why;
                failIfNotStarted(why);
            }
        }

        @Override
        public String toString() {
            return "the draining of " + root;
        }
    }
}
