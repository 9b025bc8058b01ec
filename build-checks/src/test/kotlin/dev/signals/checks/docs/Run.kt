package dev.signals.checks.docs

import dev.signals.checks.classesOf
import dev.signals.checks.libraries
import java.io.ByteArrayOutputStream
import java.io.PrintStream
import java.lang.reflect.InvocationTargetException
import java.net.URLClassLoader
import java.nio.file.Path
import java.time.Duration
import java.util.concurrent.ConcurrentLinkedQueue
import kotlin.concurrent.thread
import org.junit.jupiter.api.Assertions.assertEquals

/**
 * Runs [program], compiled into [classes], as if in a JVM of its own: it must end within [patience] with all its
 * threads, throw on none of them, and print what its page says.
 */
internal fun runAndCheck(program: Program, classes: Path, patience: Duration = Duration.ofSeconds(30)) {
    val failures = ConcurrentLinkedQueue<Throwable>()
    var alive = emptyList<Thread>()
    val printed =
        FreshLibraries(classes).use { loader ->
            capturing(failures::add) {
                val before = Thread.getAllStackTraces().keys
                val deadline = System.nanoTime() + patience.toNanos()
                val main = thread(name = "main", contextClassLoader = loader, start = false) { enter(program, loader) }
                main.apply { isDaemon = false }.start()
                do {
                    // One look can miss both a thread that ends meanwhile and the one that it has just started.
                    alive = threadsSince(before).ifEmpty { threadsSince(before) }
                    alive.firstOrNull()?.join(POLL_MILLIS)
                } while (alive.isNotEmpty() && failures.isEmpty() && System.nanoTime() < deadline)
                alive.forEach(Thread::interrupt)
            }
        }
    // Interrupting a stuck example makes it throw, which must not hide that it was stuck.
    failures
        .firstOrNull { alive.isEmpty() || it !is InterruptedException }
        ?.let { failure ->
            val frame = failure.stackTrace.find { it.className.startsWith("${program.packageName}.") }
            throw AssertionError("${program.placeOf(frame?.lineNumber ?: 0)}: the example threw $failure", failure)
        }
    if (alive.isNotEmpty()) throw AssertionError("${program.example}: still running: ${alive.map { it.name }}")
    program.example.output?.let { assertEquals(tidy(it), tidy(printed), "${program.example}: the output differs") }
}

private const val POLL_MILLIS = 50L

private fun threadsSince(before: Set<Thread>) = (Thread.getAllStackTraces().keys - before).filter(::keepsJvmAlive)

// Swing's threads are shared by all examples, and end by themselves once idle.
private fun keepsJvmAlive(thread: Thread) = !thread.isDaemon && !thread.name.startsWith("AWT-")

private fun tidy(output: String) = output.trimEnd().lines().joinToString("\n") { it.trimEnd() }

private fun enter(program: Program, loader: ClassLoader) {
    try {
        program.enter(loader)
    } catch (e: InvocationTargetException) {
        throw e.targetException
    }
}

/** Returns what [action] prints, and hands [uncaught] what any thread throws meanwhile. */
private fun capturing(uncaught: (Throwable) -> Unit, action: () -> Unit): String {
    val out = System.out
    val handler = Thread.getDefaultUncaughtExceptionHandler()
    val printed = ByteArrayOutputStream()
    System.setOut(PrintStream(printed, true, Charsets.UTF_8))
    Thread.setDefaultUncaughtExceptionHandler { _, failure -> uncaught(failure) }
    try {
        action()
    } finally {
        System.setOut(out)
        Thread.setDefaultUncaughtExceptionHandler(handler)
    }
    return printed.toString(Charsets.UTF_8)
}

/** Loads the libraries anew, so that a global setting made by one example reaches no other. */
private class FreshLibraries(examples: Path) :
    URLClassLoader((libraries.map(::classesOf) + listOf(examples)).map { it.toUri().toURL() }.toTypedArray()) {
    override fun loadClass(name: String, resolve: Boolean): Class<*> =
        synchronized(getClassLoadingLock(name)) {
            val isOurs = findResource(name.replace('.', '/') + ".class") != null
            findLoadedClass(name) ?: if (isOurs) findClass(name) else super.loadClass(name, resolve)
        }
}
