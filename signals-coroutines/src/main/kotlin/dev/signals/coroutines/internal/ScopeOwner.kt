package dev.signals.coroutines.internal

import dev.signals.SignalObject
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext

/** Marks an object's scope and those made from it, so that a drain of the object finds their suspending slots. */
internal class ScopeOwner(val owner: SignalObject) : AbstractCoroutineContextElement(ScopeOwner) {
    companion object Key : CoroutineContext.Key<ScopeOwner>
}
