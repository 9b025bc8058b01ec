/**
 * The kinds of loop. Not API.
 *
 * <p>{@code LoopCore} is what they share: a queue of {@code Task}s and plain runnables, an error handler and a clock. Each
 * kind decides who empties the queue.
 *
 * <ul>
 *   <li>{@code ThreadLoop} has a thread of its own, which a {@code ThreadBinding} ties to it. Its {@code RunStack} holds one
 *       {@code LoopRun} for each nested {@code exec}, its {@code TaskPump} runs the tasks, and its {@code LoopCloser} ends it.
 *   <li>{@code Lane} borrows threads from an executor, one {@code LaneTurn} at a time. {@code LaneWatch} deals with a turn
 *       that does not start.
 *   <li>{@code HostedLoop} posts wake-ups to somebody else's event loop. That is a toolkit for {@code ToolkitLoop}, which
 *       follows its {@code ToolkitThread}; a user's own {@code Loop} for {@code UserLoop}; and a test for {@code
 *       SteppedLoop}.
 * </ul>
 *
 * <p>{@code StallWatch} notices when an executor or a host has dropped a loop's task. {@code HeldCalls} lists the calls that
 * a closing loop must still collect, and {@code LoopTimers} the timers that must hear when it stops. {@code LocalRun} runs a
 * loop nested, on a toolkit through {@code ToolkitLocalRun} and {@code NestedEventLoops}.
 *
 * <p>{@code Loops} finds the core of a public loop, and {@code CurrentLoop} the loop of the calling thread, with the help
 * of {@code ThreadState}. {@code SystemClock} keeps real time, and {@code AlarmRunner} runs its alarms.
 *
 * <p>For diagnostics, {@code LiveLoops} lists the loops, and each loop's {@code RunningTask} shows what it has been running
 * since when, by the {@code CoarseClock}.
 */
@NullMarked
package dev.signals.loop.internal;

import org.jspecify.annotations.NullMarked;
