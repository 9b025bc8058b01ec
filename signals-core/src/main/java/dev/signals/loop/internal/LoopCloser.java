package dev.signals.loop.internal;

import dev.signals.internal.Failures;
import dev.signals.internal.TaskQueue;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.waiting.JvmExit;
import dev.signals.loop.waiting.Latch;
import dev.signals.loop.waiting.Wait;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Takes a {@link ThreadLoop} from closing to ended, so that each accepted call is run, reported or discarded on request.
 *
 * <p>The end is never missed: a closer closes the queue and then checks whether the thread is running the loop, while the
 * thread stops running it and then checks the queue.
 */
final class LoopCloser {
    private final ThreadLoop loop;
    private final TaskQueue queue;
    private final Latch ended;

    /** Set before the thread stops being current, so that it never finds its own loop neither current nor ended. */
    private volatile boolean over;

    LoopCloser(ThreadLoop loop) {
        this.loop = loop;
        this.queue = loop.queue;
        this.ended = new Latch(loop, "the end");
    }

    boolean hasEnded() {
        return over;
    }

    /** The calls are accepted if the queue is still open, and else reported. */
    void flushHeldCalls() {
        for (HeldCalls.Holder holder : loop.heldCalls().close()) {
            Throwable failure = Failures.attempt(null, holder::flush);
            if (failure != null) {
                loop.report(failure, loop.face());
            }
        }
    }

    void closeQueue() {
        flushHeldCalls();
        queue.close();
    }

    /** Refuses new calls, and returns the wait for the end. */
    Wait begin(@Nullable Duration timeout) {
        closeQueue();
        loop.pump.unpark();
        if (loop.isCurrent() && !loop.isDriven()) {
            loop.processEvents();
        }
        endIfDone();
        return ended.newWait(timeout, false);
    }

    boolean close(@Nullable Duration timeout) {
        Wait end = begin(timeout);
        if (loop.isCurrent()) {
            end.abort(new CancellationException());
            return false;
        }
        end.await();
        if (!(end.failure() instanceof DeliveryException)) { // That is the timeout.
            Failures.rethrow(end.failure());
        }
        boolean finished = over;
        if (finished) {
            Latch.joinFinishing(loop.lastThread());
        }
        return finished;
    }

    int closeNow() {
        queue.close();
        List<Object> discarded = queue.removeIf(task -> true);
        loop.rejectAll(
                discarded,
                new DeliveryException(loop + " was closed with closeNow(), which discarded the call"),
                false);
        flushHeldCalls();
        loop.pump.unpark();
        endIfDone();
        return discarded.size();
    }

    void endIfDone() {
        if (!queue.isClosed() || loop.isDriven()) {
            return;
        }
        if (loop.thread() == null) {
            loop.rejectAll(queue.removeIf(task -> true), loop.notRunning(), true);
        }
        if (queue.size() == 0 && !loop.isDriven()) {
            loop.binding.clear();
            over = true;
            loop.runner = null;
            loop.notifyTimers();
            ended.open();
        }
    }

    /** A thread that is inside {@code System.exit} never returns to its loop. */
    void rejectIfThreadExits() {
        Thread exiting = queue.isClosed() ? JvmExit.findExitingThread(loop.thread()) : null;
        if (exiting != null) {
            loop.rejectAll(queue.removeIf(task -> true), JvmExit.neverRuns(loop, exiting), true);
        }
    }
}
