package dev.signals.loop;

/** Receives the failures on a loop that no caller is waiting for. */
@FunctionalInterface
public interface ErrorHandler {
    /**
     * Handles one failure: on the loop if a task threw it, on the posting thread if the loop refused a call, and on
     * whichever thread finds out if the loop has stopped with calls in its queue. What this
     * method throws goes to the thread's uncaught-exception handler, and the loop lives on.
     *
     * @param error what was thrown, or a {@link DeliveryException} for a refused call
     * @param source the {@code Connection} whose call failed, or else the task
     */
    void handle(Throwable error, Object source);
}
