package dev.signals.coroutines

import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.flow.SharedFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.onSubscription

// The tests are compiled once, against the newest kotlinx.coroutines, and also run on older ones. These functions stand
// in for those whose names in bytecode differ between those versions. For the same reason a job is cancelled with
// `cancel(null)`: the method that supplies the default argument has moved.

private val RUN_BLOCKING = Class.forName("kotlinx.coroutines.BuildersKt").methods.single { it.name == "runBlocking" }

@Suppress("UNCHECKED_CAST")
fun <T> runBlocking(context: CoroutineContext = EmptyCoroutineContext, block: suspend CoroutineScope.() -> T): T =
    try {
        RUN_BLOCKING.invoke(null, context, block) as T
    } catch (wrapped: java.lang.reflect.InvocationTargetException) {
        throw wrapped.targetException
    }

/** `limitedParallelism`. The name is ignored on 1.8, which has none. */
fun CoroutineDispatcher.limited(parallelism: Int, name: String? = null): CoroutineDispatcher {
    val method =
        CoroutineDispatcher::class.java.methods.filter { it.name == "limitedParallelism" }.maxBy { it.parameterCount }
    return method.invoke(this, *arrayOf<Any?>(parallelism, name).copyOf(method.parameterCount)) as CoroutineDispatcher
}

/** `onSubscription`, by the overload for state flows where the version under test has one. */
fun <T> StateFlow<T>.startingWith(action: suspend FlowCollector<T>.() -> Unit): Flow<T> =
    try {
        onSubscription(action)
    } catch (ignored: NoSuchMethodError) {
        (this as SharedFlow<T>).onSubscription(action)
    }
