package dev.signals.engine.flowcontrol;

/**
 * An outlet with a queue of its own. For {@code bounded(n, WAIT)} it limits that queue to {@code n} values, and after taking
 * each, with a fence, it calls {@link Gate#take} to let a waiting emitter in.
 */
public interface LimitedOutlet extends Outlet {
    /** Whether the queue is below its limit. It runs no user code. */
    boolean hasRoom();
}
