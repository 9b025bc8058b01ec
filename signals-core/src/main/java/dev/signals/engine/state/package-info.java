/**
 * Properties, computed properties, effects, and the dependency graph between them. Not API.
 *
 * <p><b>Nodes.</b> A {@link SourceNode} holds a value that is set. A {@link ComputedNode} and an {@link EffectNode} run
 * a function, and keep its last {@link RunResult}: the value, the inputs that it read, and the value that each input had.
 * A result is right wherever those inputs still have those values, so any thread, and any batch, can check it.
 *
 * <p><b>Writing.</b> A source that no function or batch has touched changes under a lock bit of its own. Every other
 * change is a {@link Commit} under the lock of the {@link DependencyGraph}, which steps the graph's version. A {@link Batch}
 * collects its {@link PendingWrite}s and commits them together.
 *
 * <p><b>Reading.</b> Functions run outside all locks, in a {@link ReadView} of one version. A writer gives each running view
 * the value that it overwrites. The {@link Evaluator} brings a node up to date with an explicit stack of {@link EvaluationFrame}s.
 * Results that other threads must not use stay in {@link PrivateResults}.
 *
 * <p><b>Notifying.</b> {@link DependencyEdges} link an observed node to its inputs, so that a commit can mark what it affects. The
 * writer then runs a {@link ReactionList} of {@link Reaction}s, which call each {@link Observer} and {@link ChangeSignal}. One
 * thread at a time notifies for a node; a second thread leaves its change to the first, and does not wait. A {@link
 * StateListener} is the user's handle, and a {@link ReceiverScheduler} takes its calls to a receiver's loop. The {@link
 * ThreadContext} holds what a thread is in the middle of, and a chain of {@link NestedSet}s detects endless cycles.
 *
 * <p><b>Binding.</b> A {@link PropertyBinding} copies one property to another. A {@link BindingPath} stops a change from
 * returning to where it came from.
 */
@NullMarked
package dev.signals.engine.state;

import org.jspecify.annotations.NullMarked;
