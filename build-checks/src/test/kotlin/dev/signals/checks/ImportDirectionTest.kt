package dev.signals.checks

import com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage
import com.tngtech.archunit.core.importer.ClassFileImporter
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes
import org.junit.jupiter.api.DynamicTest.dynamicTest
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestFactory

/** Imports point down only. */
class ImportDirectionTest {
    private val everywhere = listOf("java..", "org.jspecify..")
    private val internal = listOf("dev.signals.internal..", "jdk.jfr..")
    private val loop = listOf("dev.signals.loop..")
    private val signals = listOf("dev.signals", "dev.signals.spi..", "dev.signals.engine..")

    /** Each layer's own packages, and what else it may use. */
    private val layers =
        mapOf(
            listOf("dev.signals.internal..") to internal,
            loop to internal,
            signals to internal + loop,
            listOf("dev.signals.meta..") to internal + loop + signals,
            listOf("dev.signals.testing..") to internal + loop + signals,
            listOf("dev.signals.interop..") to loop + signals + "javax.swing..",
            listOf("dev.signals.coroutines..") to
                loop + signals + listOf("kotlin..", "kotlinx.coroutines..", "org.jetbrains.annotations.."),
        )

    private val shipped = ClassFileImporter().importPaths(libraries.map(::classesOf))

    @Test
    fun `every class is in a layer`() {
        classes().should().resideInAnyPackage(*layers.keys.flatten().toTypedArray()).check(shipped)
    }

    @TestFactory
    fun `each layer uses only those below it`() = layers.map { (own, below) ->
        dynamicTest(own.first()) {
            val allowed = resideInAnyPackage(*(own + below + everywhere).toTypedArray())
            classes()
                .that()
                .resideInAnyPackage(*own.toTypedArray())
                .should()
                .onlyDependOnClassesThat(allowed)
                .allowEmptyShould(true)
                .check(shipped)
        }
    }
}
