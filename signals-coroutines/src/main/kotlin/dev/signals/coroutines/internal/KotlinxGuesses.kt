package dev.signals.coroutines.internal

import java.lang.reflect.Field
import java.lang.reflect.Modifier
import kotlin.coroutines.Continuation
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.jvm.internal.CoroutineStackFrame
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.MainCoroutineDispatcher

/**
 * Everything that the library assumes about kotlinx.coroutines beyond its documentation.
 *
 * A guess that no longer holds answers null or false. That costs a deadlock check or virtual time, and user code still
 * runs on its dispatcher. `KotlinxGuessesSpec` checks each guess on each supported version. The test library is not a
 * dependency, so it is reached by reflection, and only if it is on the class path.
 */
internal object KotlinxGuesses {
    private const val TEST_PACKAGE = "kotlinx.coroutines.test."
    private const val DEEPEST_VIEW = 8

    private val testDispatcherClass = orNull { Class.forName("${TEST_PACKAGE}TestDispatcher") }

    private val blockingDispatcherClass by lazy { blockingDispatcherOfThisThread()?.javaClass }

    /** Whether [dispatcher] is that of a `runBlocking` call. Guess: they all have one class. */
    fun isBlockingDispatcher(dispatcher: CoroutineDispatcher): Boolean = dispatcher.javaClass == blockingDispatcherClass

    /**
     * The dispatcher that `runBlocking` uses on this thread. Guess: `runBlocking` first adds it to the context that it
     * is given. The context below takes it and throws, before any coroutine starts.
     */
    fun blockingDispatcherOfThisThread(): CoroutineContext? =
        try {
            RunBlocking.call(InterceptingContext) { _, _ -> Unit }
            null
        } catch (found: Intercepted) {
            found.context
        } catch (ignored: InterruptedException) {
            Thread.currentThread().interrupt()
            null
        }

    /**
     * The test dispatcher that [dispatcher] is, or is a view of. Guess: a view, such as `limitedParallelism` makes,
     * keeps its base in a field.
     */
    fun testDispatcherBehind(dispatcher: CoroutineDispatcher, depth: Int = 0): CoroutineDispatcher? =
        when {
            testDispatcherClass == null || depth > DEEPEST_VIEW -> null
            testDispatcherClass.isInstance(dispatcher) -> dispatcher
            isMainStandIn(dispatcher) -> mainReplacement()?.let { testDispatcherBehind(it, depth + 1) }
            else ->
                heldBy(dispatcher).filterIsInstance<CoroutineDispatcher>().distinct().firstNotNullOfOrNull {
                    if (it === dispatcher) null else testDispatcherBehind(it, depth + 1)
                }
        }

    /** Whether [dispatcher] has virtual time. Where fields are closed to reflection, a view shows its base by name. */
    fun isVirtual(dispatcher: CoroutineDispatcher): Boolean =
        testDispatcherClass != null &&
            (testDispatcherBehind(dispatcher) != null || orNull { TEST_PACKAGE in dispatcher.toString() } == true)

    /** The virtual time of [dispatcher] in milliseconds. */
    fun virtualTimeOf(dispatcher: CoroutineDispatcher): Long? = orNull {
        val scheduler = testDispatcherBehind(dispatcher)?.let(::schedulerOf)
        scheduler?.javaClass?.getMethod("getCurrentTime")?.invoke(scheduler) as Long?
    }

    /** A `StandardTestDispatcher` on the scheduler of [dispatcher], which for `Main` it finds by itself. */
    fun queueingTwinOf(dispatcher: CoroutineDispatcher): CoroutineDispatcher? = orNull {
        val scheduler = testDispatcherBehind(dispatcher)?.let(::schedulerOf)
        if (scheduler == null && !isMainStandIn(dispatcher)) return null
        val factories = Class.forName("${TEST_PACKAGE}TestCoroutineDispatchersKt").methods
        factories.single { it.name == "StandardTestDispatcher" }.invoke(null, scheduler, null) as CoroutineDispatcher
    }

    private fun schedulerOf(base: CoroutineDispatcher) = testDispatcherClass?.getMethod("getScheduler")?.invoke(base)

    /**
     * Whether [dispatcher] is the test library's `Main`, which passes everything on to the real one or a replacement.
     */
    fun isMainStandIn(dispatcher: CoroutineDispatcher): Boolean =
        dispatcher is MainCoroutineDispatcher && dispatcher.javaClass.name.startsWith(TEST_PACKAGE)

    /**
     * The dispatcher that `Dispatchers.setMain` was given, unless that is a main dispatcher itself; `Main` if it cannot
     * be read. Guess: the stand-in keeps it in a holder named `delegate`.
     */
    fun mainReplacement(): CoroutineDispatcher? {
        val main = Dispatchers.Main
        if (testDispatcherClass == null || !isMainStandIn(main)) return null
        val holder = orNull { main.javaClass.getDeclaredField("delegate").read(main) }
        val field = holder?.let(::fieldsOf)?.singleOrNull { it.name.startsWith("_value") }
        if (field == null) return orNull { main.takeIf { it.immediate === it } }
        return (field.read(holder) as? CoroutineDispatcher).takeUnless { it is MainCoroutineDispatcher }
    }

    /** Whether [thread] is inside `runTest`, or is stepping a test scheduler. Guess: the names of their frames. */
    fun isRunningTest(thread: Thread): Boolean =
        thread.stackTrace.any {
            it.className.startsWith("${TEST_PACKAGE}TestBuilders") ||
                it.className == "${TEST_PACKAGE}TestCoroutineScheduler"
        }

    /**
     * The job whose code is suspended until [job] ends, if that is the job of `withContext`, `coroutineScope` or the
     * like. Guess: such a job is a stack frame, whose caller is a continuation.
     */
    fun callerOf(job: Job): Job? = ((job as? CoroutineStackFrame)?.callerFrame as? Continuation<*>)?.context?.get(Job)

    /**
     * The context of the coroutine that a dispatcher's [task] resumes. Guess: the task is a continuation, or holds one.
     */
    fun contextOf(task: Runnable): CoroutineContext =
        (task as? Continuation<*> ?: heldBy(task).filterIsInstance<Continuation<*>>().firstOrNull())?.context
            ?: EmptyCoroutineContext

    private fun heldBy(owner: Any): Sequence<Any> = fieldsOf(owner).mapNotNull { orNull { it.read(owner) } }

    private fun fieldsOf(owner: Any): Sequence<Field> =
        generateSequence<Class<*>>(owner.javaClass) { it.superclass }
            .flatMap { orNull { it.declaredFields.asSequence() }.orEmpty() }
            .filterNot { it.type.isPrimitive || Modifier.isStatic(it.modifiers) }

    private fun Field.read(owner: Any): Any? = apply { isAccessible = true }.get(owner)

    private inline fun <T> orNull(guess: () -> T): T? =
        try {
            guess()
        } catch (ignored: Exception) {
            null
        } catch (ignored: LinkageError) {
            null
        }

    private class Intercepted(val context: CoroutineContext?) : RuntimeException(null, null, false, false)

    private object InterceptingContext : CoroutineContext by EmptyCoroutineContext {
        override fun plus(context: CoroutineContext): CoroutineContext = throw Intercepted(context)

        override fun <R> fold(initial: R, operation: (R, CoroutineContext.Element) -> R): R = throw Intercepted(null)
    }
}
