package dev.signals.coroutines.internal

import dev.signals.Connectable
import dev.signals.loop.Loop
import dev.signals.loop.LoopClock
import dev.signals.spi.Inbox
import dev.signals.spi.Named
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.intrinsics.COROUTINE_SUSPENDED
import kotlin.coroutines.intrinsics.intercepted
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.resume
import kotlinx.coroutines.CancellableContinuation
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.ThreadContextElement
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.yield

/**
 * How a coroutine empties an inbox: when it spins, suspends, and lets its dispatcher's other work run.
 *
 * Cancelling the coroutine closes the inbox, which wakes the coroutine as any other ending does. A suspension therefore
 * needs no cancellation handler of its own, and on the common dispatchers it allocates no continuation. The exception
 * is a lazy source, whose `stop` must run on the collector's thread: that inbox is closed by the coroutine itself.
 *
 * @param consumer the context of the coroutine that reads
 * @param signal what a collector reads; null for a slot, which is disconnected within its scope's cancel
 */
internal open class InboxReader(private val consumer: CoroutineContext, private val signal: Connectable<*>? = null) :
    CancellationWatch(), Inbox.Reader, Named, Runnable {
    private val interceptor = consumer[ContinuationInterceptor]
    private val traits = DispatcherTraits.of(interceptor)
    private val timeSlice = TimeSlice()

    /** Whether the coroutine is unconfined, and can be resumed by a plain call. */
    private var resumesInPlace = false

    /** Whether a cancellation only resumes the coroutine, and leaves the closing to it. */
    private var closesItself = false

    private lateinit var inbox: Inbox<*>

    /** The suspended coroutine. The inbox publishes it to the thread that wakes it. */
    private var sleeper: Continuation<Unit>? = null

    /** False until the dispatcher has resumed the coroutine, since it may have been started on any thread. */
    private var maySpin = false
    private var wasWokenByOwnPool = false
    private var ticket = 0

    private var name: String? = null

    /** The thread that is inside a collector's code, or has queued the coroutine to run in place later. */
    private var busyThread: Thread? = null

    override fun clock(): LoopClock = traits.clock

    override fun host(): Loop? = traits.host

    override fun thread(): Thread? = busyThread

    override fun toString(): String = name ?: nameOf(interceptor).also { name = it }

    override fun runsBesideCaller(): Boolean = !isOnOwnPool()

    /**
     * The shared pool queues a coroutine that one of its threads wakes on that same thread, so a spin there would wait
     * for a coroutine that cannot run until the spin ends.
     */
    private fun isOnOwnPool() = traits === SharedPoolTraits && SharedPoolTraits.maySpinHere()

    /** Does [forEach] for a flow's collector, which gets `DeadlockException` if it comes to wait for itself. */
    @Suppress("NOTHING_TO_INLINE") // Inlined, it needs no continuation of its own.
    suspend inline fun <T> emitAll(inbox: Inbox<T>, collector: FlowCollector<T>) {
        val entry = enterIfWaitable(inbox)
        try {
            forEach(inbox) { if (entry == null) collector.emit(it) else emitOnThisThread(collector, it) }
        } finally {
            entry?.close()
        }
    }

    fun enterIfWaitable(inbox: Inbox<*>): WaitableCollectors.Entry? {
        val turn = inbox.newConsumerTurn() ?: return null
        return consumer[Job]?.let { WaitableCollectors.Entry(it, turn) }
    }

    /**
     * Emits, and meanwhile tells the engine that blocking this thread stops the collector. A thread clears its own mark
     * before it can block elsewhere, so a race between two threads can only lose a mark, and never leave a false one.
     */
    suspend fun <T> emitOnThisThread(collector: FlowCollector<T>, value: T): Unit =
        suspendCoroutineUninterceptedOrReturn { caller ->
            busyThread = Thread.currentThread()
            try {
                EMIT(collector, value, caller)
            } finally {
                busyThread = null
            }
        }

    /** Passes each value to [action], until the connection has ended or the coroutine is cancelled. */
    suspend inline fun <T> forEach(inbox: Inbox<T>, action: (T) -> Unit) {
        val job = startCollecting(inbox)
        try {
            while (true) {
                val value = next<Any?>(job, Inbox.EMPTY) { inbox.poll() }
                if (value === Inbox.EMPTY) break
                @Suppress("UNCHECKED_CAST") action(value as T)
            }
        } finally {
            stopWatching()
        }
    }

    fun attach(source: Inbox<*>) {
        inbox = source
    }

    /** Prepares to read [source] in the consumer's own coroutine, and returns its job. */
    fun startCollecting(source: Inbox<*>): Job? {
        attach(source)
        val job = consumer[Job]
        resumesInPlace = interceptor === Dispatchers.Unconfined && !hasThreadLocalElements(job)
        closesItself = !resumesInPlace && signal != null && engine.isLazy(signal)
        if (!closesItself) startWatching(job)
        return job
    }

    /**
     * Only kotlinx can install such elements, so a coroutine that has some is resumed through it. The two usual
     * elements are passed over first, since a test for an interface is slow when it fails.
     */
    private fun hasThreadLocalElements(job: Job?): Boolean =
        consumer.fold(false) { found, element ->
            found || (element !== job && element !== interceptor && element is ThreadContextElement<*>)
        }

    /** Takes one item, waiting for it; returns [none] at the end. Inlined, so that a ready item costs no call. */
    suspend inline fun <V> next(job: Job?, none: V, poll: () -> V): V {
        if (isTimeToYield()) giveWay()
        while (true) {
            job?.ensureActive()
            val item = poll()
            if (item !== none) return item
            if (hasEnded(job)) return none
            if (!spin()) {
                sleep()
                afterSleep()
            }
        }
    }

    fun hasEnded(job: Job?): Boolean = inbox.isEnded.also { if (it) job?.ensureActive() }

    fun isTimeToYield(): Boolean = timeSlice.isUsedUp(traits)

    suspend fun giveWay() {
        // An unconfined coroutine has no other work to give way to, and would only queue behind its emitter.
        if (interceptor !== Dispatchers.Unconfined && interceptor is CoroutineDispatcher && !traits.isUnconfined) {
            noteWaitingForThread()
            yield()
            traits.wakeUps.serve(ticket)
        }
        timeSlice.restart()
    }

    private fun noteWaitingForThread() {
        if (traits !== DispatcherTraits.unknown) ticket = traits.wakeUps.issue()
    }

    fun spin(): Boolean = maySpin && traits.wakeUps.areAllServed && traits.maySpinHere() && inbox.spin()

    /** Suspends until there is reason to poll again. Inlined, so that it reuses the caller's continuation. */
    @Suppress("NOTHING_TO_INLINE")
    suspend inline fun sleep() {
        if (sleepsLightly()) {
            suspendCoroutineUninterceptedOrReturn { caller: Continuation<Unit> -> sleepLightly(caller) }
        } else {
            sleepCancellably()
        }
    }

    /** Whether the coroutine can be woken by a plain `resume`, with no need to ask where that would run it. */
    fun sleepsLightly(): Boolean = resumesInPlace || (traits.alwaysDispatches && !closesItself)

    fun sleepLightly(caller: Continuation<Unit>): Any {
        sleeper = if (resumesInPlace) caller else caller.intercepted()
        return if (inbox.whenReady(this)) COROUTINE_SUSPENDED else Unit
    }

    suspend fun sleepCancellably(): Unit = suspendCancellableCoroutine { caller ->
        sleeper = caller
        if (!inbox.whenReady(this)) caller.resume(Unit)
    }

    fun afterSleep() {
        sleeper = null
        busyThread = null
        maySpin = !wasWokenByOwnPool
        traits.wakeUps.serve(ticket)
        traits.noteResumed()
        timeSlice.restart()
    }

    /** Wakes the coroutine, on the emitting or closing thread. */
    final override fun run() {
        val caller = checkNotNull(sleeper)
        wasWokenByOwnPool = isOnOwnPool()
        try {
            when {
                resumesInPlace -> InPlace.run(::noteQueuedHere) { caller.resume(Unit) }
                sleepsLightly() -> {
                    if (!wasWokenByOwnPool) noteWaitingForThread() // Else it is the waking thread's next task.
                    caller.resume(Unit)
                }
                else -> wake(caller as CancellableContinuation<Unit>)
            }
        } catch (refusal: Exception) {
            inbox.closeOrReport() // A dispatcher that throws has lost the coroutine, so no value must wait for it.
            throw refusal
        }
    }

    fun wake(caller: CancellableContinuation<Unit>) {
        if (caller.isActive) noteWaitingForThread()
        caller.resumeAsListener(::noteQueuedHere)
    }

    /** An emitter that went on to block this thread for the coroutine gets `DeadlockException`, and does not hang. */
    private fun noteQueuedHere() {
        busyThread = Thread.currentThread()
    }

    final override fun onCancelled() = inbox.closeOrReport()

    private companion object {
        /** `FlowCollector.emit` as a plain function, which returns as soon as the collector suspends. */
        @Suppress("UNCHECKED_CAST")
        val EMIT = FlowCollector<Any?>::emit as (FlowCollector<*>, Any?, Continuation<Unit>) -> Any?
    }
}
