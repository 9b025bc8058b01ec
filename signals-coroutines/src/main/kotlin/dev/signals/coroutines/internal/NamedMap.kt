package dev.signals.coroutines.internal

import dev.signals.spi.Named
import java.util.function.Function

/** A [NamedFunction] of one argument. */
internal class NamedMap<T, R>(private val function: (T) -> R) : Function<T, R>, Named {
    override fun apply(value: T): R = function(value)

    override fun toString(): String = "a lambda in ${function.javaClass.name.substringBefore("\$\$")}"
}
