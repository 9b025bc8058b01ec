/**
 * How a lane uses an executor that belongs to somebody else, whose {@code execute} may block, run the task inline, throw,
 * or discard the task silently. {@code LaneExecutor} assumes no more than that, and its subclasses use what the JDK's
 * pools tell about themselves. This package knows nothing of loops. Not API.
 */
@NullMarked
package dev.signals.loop.executors;

import org.jspecify.annotations.NullMarked;
