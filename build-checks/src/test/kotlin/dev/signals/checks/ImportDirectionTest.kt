package dev.signals.checks

import com.tngtech.archunit.core.domain.JavaClass
import com.tngtech.archunit.core.domain.JavaClasses
import com.tngtech.archunit.core.importer.ClassFileImporter
import java.nio.file.Path
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.DynamicTest.dynamicTest
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestFactory
import org.junit.jupiter.api.io.TempDir
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.CsvSource

/** Each package uses only the packages that [allowed] gives it. docs/architecture.md draws them. */
class ImportDirectionTest {
    @TestFactory
    fun `each package uses only what it is allowed`() =
        shipped
            .groupBy { it.packageName }
            .map { (name, classes) -> dynamicTest(name) { assertThat(classes.flatMap(::faultsOf)).isEmpty() } }

    @Test
    fun `the rules allow no cycle among the packages of the engine`() {
        val engine = allowed.keys.filter(::isEngine)
        for ((index, name) in engine.withIndex()) {
            assertThat(allowed.getValue(name).filter(::isEngine)).describedAs(name).isSubsetOf(engine.take(index))
        }
    }

    @ParameterizedTest
    @CsvSource(
        "engine.objects, dev.signals.engine.connections.ConnectionList",
        "engine.flowcontrol, dev.signals.engine.connections.ConnectionList",
        "engine.connections, dev.signals.SignalObject",
        "engine.connections, dev.signals.ConnectOptions[]",
        "engine.connections, java.util.List<dev.signals.Signal0>",
        "engine.connections, dev.signals.spi.Engine",
        "loop.waiting, dev.signals.loop.internal.LoopCore",
        "loop, dev.signals.Connection",
        "interop, dev.signals.engine.objects.ObjectNode",
        "collections, dev.signals.engine.objects.ObjectNode",
        "swing, org.pcollections.PVector<String>",
        "meta, javax.swing.Timer",
        "unlisted, String",
    )
    fun `a planted fault is found`(name: String, type: String, @TempDir folder: Path) {
        val source = folder.write("Planted.java", "package dev.signals.$name; class Planted { $type field; }")
        Language.JAVA.compile(listOf(source), folder)
        assertThat(ClassFileImporter().importPath(folder).flatMap(::faultsOf)).isNotEmpty()
    }
}

private val shipped: JavaClasses by lazy { ClassFileImporter().importPaths(libraries.map(::classesOf)) }

private const val API = "dev.signals"
private const val SPI = "dev.signals.spi"

private fun ours(vararg names: String) = names.map { "$API.$it" }

private val loops = ours("internal", "loop", "loop.internal", "loop.waiting")
private val kotlin = listOf("kotlin..", "kotlinx.coroutines..", "org.jetbrains.annotations")

/**
 * What each package may use besides itself, `java.*` and JSpecify, from the bottom up. A name that ends in two dots
 * includes its subpackages. The engine may use only part of [API] and [SPI]; see [hasBehaviour].
 */
private val allowed: Map<String, List<String>> =
    mapOf(
        "$API.internal" to listOf("jdk.jfr"),
        "$API.loop.executors" to ours("internal"),
        "$API.loop.waiting" to ours("internal", "loop"),
        "$API.loop.internal" to ours("internal", "loop", "loop.waiting", "loop.executors"),
        "$API.loop" to ours("internal", "loop.internal"),
        "$API.engine.identity" to ours("internal") + API + SPI,
        "$API.engine.objects" to loops,
        "$API.engine.flowcontrol" to loops + ours("engine.objects") + API,
        "$API.engine.connections" to
            loops + ours("engine.identity", "engine.objects", "engine.flowcontrol") + API + SPI,
        "$API.engine.state" to loops + ours("engine.identity", "engine.objects", "engine.connections") + API + SPI,
        API to loops + ours("engine..") + SPI + "kotlin.internal",
        SPI to loops + API,
        "$API.meta" to ours("internal", "loop", "engine.objects", "engine.state") + API + SPI,
        "$API.testing" to loops + API + SPI,
        "$API.interop" to ours("loop") + API + SPI + "javax.swing",
        "$API.collections" to listOf(API, SPI, "org.pcollections", "kotlin..", "org.jetbrains.annotations"),
        "$API.swing" to ours("loop", "interop", "collections") + API + "javax.swing..",
        "$API.coroutines.internal" to ours("loop", "coroutines") + API + SPI + kotlin,
        "$API.coroutines" to ours("loop", "testing", "coroutines.internal") + API + SPI + kotlin,
    )

private fun isEngine(packageName: String) = packageName.startsWith("$API.engine.")

/** The engine may name the interfaces, enums and exceptions of the packages above it, and nothing else of theirs. */
private fun hasBehaviour(type: JavaClass) =
    type.packageName in listOf(API, SPI) &&
        !(type.isInterface || type.isEnum || type.isAssignableTo(Throwable::class.java))

private fun faultsOf(type: JavaClass): List<String> {
    val own = type.packageName
    val usable = allowed[own]?.plus(listOf(own, "java..", "org.jspecify..")) ?: return listOf("$own has no rule")
    return type.directDependenciesFromSelf
        .filter { dependency ->
            val target = dependency.targetClass.baseComponentType
            val isListed = usable.any {
                target.packageName == it || (it.endsWith("..") && target.name.startsWith(it.dropLast(1)))
            }
            !target.isPrimitive && (!isListed || (isEngine(own) && hasBehaviour(target)))
        }
        .map { it.description }
}
