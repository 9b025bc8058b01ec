package dev.signals.support;

import static dev.signals.support.Sync.until;

import dev.signals.loop.ErrorHandler;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** An error handler that keeps what it is told, until the test takes it. */
public final class Errors implements ErrorHandler {
    public record Report(Throwable error, Object source, Thread thread) {}

    private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();

    Errors() {}

    @Override
    public void handle(Throwable error, Object source) {
        reports.add(new Report(error, source, Thread.currentThread()));
    }

    /** Waits for the next report. */
    public Report take() {
        until("a failure is reported", () -> !reports.isEmpty());
        return reports.remove();
    }

    public int count() {
        return reports.size();
    }

    void assertAllTaken() {
        Report stray = reports.peek();
        if (stray != null) {
            throw new AssertionError(
                    reports.size() + " stray failure(s), the first in " + stray.source(), stray.error());
        }
    }
}
