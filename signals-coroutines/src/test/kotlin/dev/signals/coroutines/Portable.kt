package dev.signals.coroutines

import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineScope

// The tests are compiled once, against the newest kotlinx.coroutines, and also run on older ones. These functions stand
// in for the two whose names in bytecode differ between those versions.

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
