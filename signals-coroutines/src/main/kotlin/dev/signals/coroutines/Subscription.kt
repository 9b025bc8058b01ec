package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.Connection
import dev.signals.Source
import dev.signals.coroutines.internal.ConsumerName
import dev.signals.coroutines.internal.InboxReader
import dev.signals.coroutines.internal.QUEUED
import dev.signals.coroutines.internal.engine
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.Inbox
import java.util.concurrent.atomic.AtomicReference
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector

/**
 * Connects now, and keeps the values for a collection that starts later. Any thread may call it, and it does not wait.
 * The subscription to a closed sender is empty.
 *
 * @param options as for [asFlow]
 * @param clock the time for throttling, debouncing and timeouts
 */
public fun <T> Source<T, *>.subscribe(
    options: ConnectOptions = QUEUED,
    clock: LoopClock = LoopClock.system(),
): Subscription<T> = Subscription(this, options, clock)

/**
 * A flow that is connected already, from [subscribe]. It can be collected once, and closes when that collection ends.
 * One that may never be collected must be closed, as with `use`.
 */
public class Subscription<T>
internal constructor(private val signal: Source<T, *>, options: ConnectOptions, clock: LoopClock) :
    Flow<T>, AutoCloseable {
    private val collecting = AtomicReference<InboxReader?>()
    private val inbox =
        engine.subscribe(
            signal,
            options,
            ConsumerName("a subscription"),
            object : Inbox.Reader {
                override fun clock(): LoopClock = clock

                override fun host(): Loop? = collecting.get()?.host()

                override fun thread(): Thread? = collecting.get()?.thread()

                override fun runsBesideCaller(): Boolean = collecting.get()?.runsBesideCaller() ?: true
            },
        )

    /** The connection, which counts the values that the options dropped. */
    public val connection: Connection
        get() = inbox.connection()

    /**
     * Collects the values since [subscribe], as [asFlow] does.
     *
     * @throws IllegalStateException the second time
     */
    override suspend fun collect(collector: FlowCollector<T>) {
        val reader = InboxReader(currentCoroutineContext(), signal)
        check(collecting.compareAndSet(null, reader)) {
            "A subscription can be collected only once. Subscribe again, or use asFlow() for each collector"
        }
        inbox.use { reader.emitAll(inbox, collector) }
    }

    /** Disconnects, discards the values not yet collected, and completes the flow. Any thread may; it does not wait. */
    override fun close(): Unit = inbox.close()
}
