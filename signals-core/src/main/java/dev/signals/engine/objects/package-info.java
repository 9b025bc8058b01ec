/**
 * Objects: the loop that each lives on, their trees, moving and closing. It knows no signal. Not API.
 *
 * <ul>
 *   <li>{@link dev.signals.engine.objects.ObjectNode} holds the state of one public object, and its
 *       {@link dev.signals.engine.objects.ObjectAffinity} says which loop it lives on.
 *   <li>{@link dev.signals.engine.objects.ObjectTree} links parents and children, under one {@code TreeLock} for each
 *       tree. {@link dev.signals.engine.objects.TreeMover} moves a tree, and
 *       {@link dev.signals.engine.objects.TreeCloser} closes one.
 *   <li>{@link dev.signals.engine.objects.Dependents} lists, in {@link dev.signals.engine.objects.WeakBag}s, what ends
 *       when an object closes.
 *   <li>A {@link dev.signals.engine.objects.QueuedCall} is an entry in a loop's queue that follows its object through a
 *       move. A {@link dev.signals.engine.objects.PostedTask} is a plain function that is queued that way.
 *   <li>A {@link dev.signals.engine.objects.CallContext} takes the emitter's context across a queue.
 * </ul>
 */
@NullMarked
package dev.signals.engine.objects;

import org.jspecify.annotations.NullMarked;
