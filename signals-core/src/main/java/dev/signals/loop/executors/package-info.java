/**
 * How a lane uses an executor that belongs to somebody else. This package knows nothing of loops. Not API.
 *
 * <p>{@link java.util.concurrent.Executor} promises very little: {@code execute} may block, run the task inline, throw,
 * discard the task silently, or favour the submitting thread.
 *
 * <ul>
 *   <li>{@code LaneExecutor} assumes no more than that. {@code ThreadPoolLaneExecutor} and {@code ForkJoinLaneExecutor}
 *       use what the JDK's pools tell about themselves.
 *   <li>{@code HelperSubmission} calls {@code execute} on another thread, where it may block.
 *   <li>{@code DiscardProbe} tells a discarded task from one that is still queued.
 *   <li>{@code InterruptDetector} tells {@code shutdownNow()} from {@code shutdown()}.
 * </ul>
 */
@NullMarked
package dev.signals.loop.executors;

import org.jspecify.annotations.NullMarked;
