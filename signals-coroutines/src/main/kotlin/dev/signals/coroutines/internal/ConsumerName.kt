package dev.signals.coroutines.internal

import dev.signals.spi.Named

/** Stands for a consumer that has no slot, in messages and snapshots. */
internal class ConsumerName(private val name: String) : Named {
    override fun toString(): String = name
}
