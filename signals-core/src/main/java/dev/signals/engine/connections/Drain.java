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
import java.util.List;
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
 *   <li>When its inboxes are idle, a task is queued behind all the calls that it has accepted.
 *   <li>If those calls have made more work for the tree, that task starts another round. Else it closes the tree, on its loop.
 * </ol>
 *
 * <p>Each step sets off the next, so the drain goes on if its caller is interrupted or cancelled. If time runs out, the
 * caller closes the tree itself. {@link #closing} decides which of the two does.
 */
public final class Drain extends Operation {
    private static final Duration NESTED_LOOP_PAUSE = Duration.ofMillis(10);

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
        startRound(started);
    }

    private void startRound(DrainingTree draining) {
        report(draining.flush());
        List<LinkInbox<?>> inboxes = draining.inboxes();
        AtomicInteger busy = new AtomicInteger(inboxes.size() + 1);
        Runnable oneDone = () -> {
            if (busy.decrementAndGet() == 0) {
                queueLastTask(draining);
            }
        };
        inboxes.forEach(inbox -> inbox.whenIdle(oneDone));
        oneDone.run();
    }

    private void endRound(DrainingTree draining, LoopCore loop) {
        if (closing.get()) {
            return;
        }
        if (root.isClosed()) {
            close();
        } else if (draining.isInsideCall()) {
            // Nothing announces the end of that call, and another task would keep its nested loop spinning.
            loop.clock().after(NESTED_LOOP_PAUSE, () -> startRound(draining));
        } else if (draining.busyInbox() != null || draining.survey()) {
            startRound(draining);
        } else {
            close();
        }
    }

    private boolean isCallersOwn() {
        WaitTarget own = within == null ? null : within.occupies();
        return own != null
                && DrainingTree.membersOf(root).stream()
                        .anyMatch(member -> DrainingTree.inboxesOf(member).contains(own));
    }

    private void queueLastTask(DrainingTree draining) {
        ObjectAffinity affinity = root.affinity();
        if (affinity == null) {
            close();
        } else if (!closing.get()) {
            PostedTask last = new PostedTask(() -> endRound(draining, affinity.core), null, why -> {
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
        LoopCore loop = loop();
        boolean stuck = unfinished.busyInbox() != null || (loop != null && loop.activity() != null);
        unfinished.giveUp();
        Throwable failure = unfinished.close();
        long lost = unfinished.lostCalls();
        if (lost > 0 || stuck) { // The cause names the slot that is running.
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
            LinkInbox<?> inbox = started == null ? null : started.busyInbox();
            if (inbox == null) {
                return loop();
            }
            WaitTarget call = inbox.runningCallOtherThan(null);
            return call != null ? call : inbox;
        }

        @Override
        protected void beforeSleep() {
            recheck();
        }

        @Override
        protected void recheck() {
            DrainingTree started = tree;
            if (started != null) {
                started.inboxes().forEach(LinkInbox::announceIfIdle);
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
