package dev.signals.coroutines.internal

import dev.signals.spi.Named
import java.util.function.Supplier

/** Passes a Kotlin function to the core, whose messages then name the user's class and not this adapter. */
internal class NamedFunction<T>(private val function: () -> T) : Supplier<T>, Runnable, Named {
    override fun get(): T = function()

    override fun run() {
        function()
    }

    override fun toString(): String = "a lambda in ${function.javaClass.name.substringBefore("\$\$")}"
}
