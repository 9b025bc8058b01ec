package dev.signals.coroutines.internal

import dev.signals.spi.Named
import kotlin.coroutines.ContinuationInterceptor

/** Stands for a consumer that has no slot, in messages and snapshots. */
internal class ConsumerName(private val name: String) : Named {
    override fun toString(): String = name
}

/** A dispatcher's name for diagnostics, without the state that an executor or a test dispatcher adds in brackets. */
internal fun nameOf(interceptor: ContinuationInterceptor?): String =
    runCatching { interceptor?.toString()?.substringBefore('[') }.getOrNull() ?: "a coroutine"
