package dev.signals.coroutines

import java.util.concurrent.Executor
import java.util.concurrent.Executors
import java.util.concurrent.RejectedExecutionException
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.MainCoroutineDispatcher
import kotlinx.coroutines.cancel

/** One thread that knows whether it is the caller. */
class HomeThread : Executor, AutoCloseable {
    @Volatile private var thread: Thread? = null
    private val pool = Executors.newSingleThreadExecutor { task ->
        Thread(task, "home").also {
            it.isDaemon = true
            thread = it
        }
    }

    val isCurrent
        get() = Thread.currentThread() === thread

    override fun execute(task: Runnable) = pool.execute(task)

    /** Runs [action] as a plain task, outside any coroutine, and waits for it. */
    fun <T> call(action: () -> T): T = pool.submit(action).get()

    override fun close() {
        pool.shutdown()
        thread?.join()
    }
}

/** Needs no dispatch on its own thread, as the dispatcher of Vert.x. */
open class EventLoopDispatcher(private val home: HomeThread) : CoroutineDispatcher() {
    override fun isDispatchNeeded(context: CoroutineContext) = !home.isCurrent

    override fun dispatch(context: CoroutineContext, block: Runnable) = home.execute(block)
}

/** Also refuses to queue a task from its own thread, as the documentation of `dispatch` suggests. */
class NeverQueuesAtHome(private val home: HomeThread) : EventLoopDispatcher(home) {
    override fun dispatch(context: CoroutineContext, block: Runnable) =
        if (home.isCurrent) Dispatchers.Unconfined.dispatch(context, block) else home.execute(block)
}

/** Finds its thread in the coroutine's context, as Ktor's dispatcher on Netty does. */
object ContextDispatcher : CoroutineDispatcher() {
    class Home(val thread: HomeThread) : AbstractCoroutineContextElement(Home) {
        companion object : CoroutineContext.Key<Home>
    }

    override fun isDispatchNeeded(context: CoroutineContext) = !context[Home]!!.thread.isCurrent

    override fun dispatch(context: CoroutineContext, block: Runnable) = context[Home]!!.thread.execute(block)
}

/** Behaves as the dispatcher of an Android `Handler`, which is a main dispatcher on whatever thread. */
class HandlerLikeDispatcher(private val home: HomeThread, private val isImmediate: Boolean = false) :
    MainCoroutineDispatcher() {
    override val immediate: MainCoroutineDispatcher = if (isImmediate) this else HandlerLikeDispatcher(home, true)

    override fun isDispatchNeeded(context: CoroutineContext) = !isImmediate || !home.isCurrent

    override fun dispatch(context: CoroutineContext, block: Runnable) =
        try {
            home.execute(block)
        } catch (quit: RejectedExecutionException) {
            context.cancel(CancellationException("quit", quit))
            Dispatchers.IO.dispatch(context, block)
        }

    override fun toString() = "background"
}
