/**
 * Properties, computeds, observers and effects, and the dependency graph between them. Not API.
 *
 * <p>Every vertex is a {@link StateNode}. A {@link ValueNode} is a property: a {@link SourceNode}, which is set, or a
 * {@link ComputedNode}, which keeps the last {@link Run} of its function. A {@link StateListener} is an {@link Observer}, an
 * {@link EffectNode}, or the emitter of a {@link ChangeSignal}. There is one way to write, {@link Commit}; one way to read,
 * the {@link Evaluator}; and one way to call listeners, the {@link Notifier}.
 *
 * <h2>Invariants</h2>
 *
 * <ol>
 *   <li><b>One lock for each connected graph.</b> Nodes that a function, a batch or a binding has used together share a
 *       {@link Graph}, which has a lock and a version. Graphs join and never split. No user code runs under the lock.
 *   <li><b>A run is a fact.</b> It says that these values of these inputs gave this result, and it never changes once it is
 *       published. So any thread can check any run by comparing its inputs, and a run that is stored late does no harm.
 *   <li><b>Edges lead to listeners.</b> A node has {@link Edges} from its inputs exactly while a listener depends on it. A
 *       commit steps the version, marks all that the edges reach, and only then stores its values. So a run is current if its
 *       version is the graph's, or if its node has not been marked since.
 *   <li><b>A function sees one moment.</b> It reads through a {@link View}. That shows the present until another commit
 *       reaches its graph and freezes it; from then on, writers keep for its {@link Snapshot} what they overwrite. Results of
 *       a frozen view or of a {@link Batch} stay in {@link Drafts}, until {@link Revalidation} or a later check adopts them.
 *   <li><b>A due listener is on some thread's list.</b> One thread at a time runs a listener. Another that finds it running
 *       leaves it to that thread, and does not wait. A {@link ReceiverChannel} takes the call to a receiver's loop.
 *   <li><b>Any call may overflow the stack.</b> So each step under the lock either makes no call or can be repeated, and
 *       the handlers that release a lock or a listener only assign fields. Listeners that were cut off stay with their
 *       thread's {@link ThreadContext} until there is room to call them.
 * </ol>
 */
@NullMarked
package dev.signals.engine.state;

import org.jspecify.annotations.NullMarked;
