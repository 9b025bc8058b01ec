package dev.signals.checks.nullness

import dev.signals.checks.Language
import dev.signals.checks.api.Api
import dev.signals.checks.checkout
import dev.signals.checks.libraries
import dev.signals.checks.write
import java.lang.reflect.Method
import java.net.URLClassLoader
import java.nio.file.Path
import kotlin.io.path.readLines
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.jspecify.annotations.NullMarked
import org.jspecify.annotations.NullUnmarked
import org.junit.jupiter.api.BeforeAll
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestInstance
import org.junit.jupiter.api.Timeout
import org.junit.jupiter.api.io.TempDir
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource

/**
 * Kotlin callers of the generic API run, and still cannot pass null. CONTRIBUTING.md describes the compiler's bug, and
 * the annotations that avoid it. The consumer project `kotlin-compilers` gives the same callers to other compilers.
 */
@Timeout(300)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KotlinCallersTest {
    private val sources = checkout.resolve("build-checks/src/test/resources/callers")
    private val handingOut = libraries.map(::Api).associateWith(::methodsThatHandOut)
    private lateinit var folder: Path

    @BeforeAll
    @Timeout(300)
    fun compile(@TempDir folder: Path) {
        this.folder = folder
        val marked = "@org.jspecify.annotations.NullMarked public class Marked<T> { public T get(T t) { return t; } }"
        // Kotlin 2.2 compiles all of a module's collectors of one type alike, so this takes a type that no caller has.
        val control =
            """
            import kotlinx.coroutines.*
            import kotlinx.coroutines.flow.*
            fun collect() = runBlocking { flowOf(Marked<Float>().get(1f)).collect { yield(); it.hashCode() } }
            """
        Language.JAVA.compile(listOf(folder.write("Marked.java", marked)), folder)
        val callers = listOf("Callers.kt", "CollectionCallers.kt").map(sources::resolve)
        Language.KOTLIN.compile(callers + listOf(folder.write("Control.kt", control)), folder)
    }

    @Test
    fun `every caller runs`() {
        assertThat(call("callers.Callers", "failures") as List<*>).isEmpty()
        assertThat(call("callers.CollectionCallers", "collectionFailures") as List<*>).isEmpty()
    }

    @Test
    fun `the compiler has the bug, so that the callers can show it`() {
        assertThatThrownBy { call("ControlKt", "collect") }.hasRootCauseInstanceOf(VerifyError::class.java)
    }

    @Test
    fun `every declaration that hands out a type argument has a caller`() {
        val calls = Calls(folder.resolve("callers"))
        val uncalled = handingOut.values.flatten().filter { it.shortName !in stillMarked && it !in calls }
        assertThat(uncalled.map { it.toGenericString() }).describedAs("Add a caller of each to Callers.kt").isEmpty()
    }

    @Test
    fun `a Java method that hands out a type argument is unmarked, unless it is listed`() {
        val found = handingOut.filterKeys { !it.isKotlin }.values.flatten().filterNot(::isUnmarked)
        assertThat(found.map { it.shortName }.toSet()).containsExactlyInAnyOrderElementsOf(stillMarked)
    }

    @ParameterizedTest
    @ValueSource(strings = ["Refused.kt", "CollectionsRefused.kt"])
    fun `null is refused where the type argument is not nullable, and only there`(name: String, @TempDir output: Path) {
        val file = sources.resolve(name)
        val lines = file.readLines()
        val errors = Language.KOTLIN.errorsIn(listOf(file), output).orEmpty()
        val refused = Regex("""Refused\.kt:(\d+):\d+: error""").findAll(errors).map { it.groupValues[1].toInt() }
        assertThat(refused.distinct().map { lines[it - 1] }.toList())
            .containsExactlyInAnyOrderElementsOf(lines.filter { it.endsWith("// refused") })
        assertThat(errors).describedAs("A mistyped name is no refusal").doesNotContain("unresolved reference")
    }

    private fun isUnmarked(method: Method) =
        method.isAnnotationPresent(NullUnmarked::class.java) ||
            (method.declaringClass.isAnnotationPresent(NullUnmarked::class.java) &&
                !method.isAnnotationPresent(NullMarked::class.java))

    private fun call(type: String, method: String): Any? =
        URLClassLoader(arrayOf(folder.toUri().toURL())).use { it.loadClass(type).getMethod(method).invoke(null) }
}

private val Method.shortName
    get() = "${declaringClass.simpleName}.$name"

private val stillMarked =
    listOf(
        // These must refuse null, and a method cannot be unmarked in part. They hand out only a nullable result, which
        // Kotlin compiles correctly, or the argument of a function that converts, tests or stores a value.
        "JavaBeans.bindBothWays",
        "MutableProperty.bind",
        "MutableProperty.bindBothWays",
        "MutableQuery.askFirst",
        "MutableQuery.askLast",
        "Responder.answer",
        "Signals.askFirstAsync",
        "Signals.askLastAsync",
        "SwingBindings.bindText",
        // What these return only takes values.
        "Signals.toSubscriber",
        "Slot.takingNone",
        "Slot2.takingNone",
        "Slot3.takingNone",
        // A child is never a number.
        "SignalObject.findChild",
        "SignalObject.findChildren",
    )
