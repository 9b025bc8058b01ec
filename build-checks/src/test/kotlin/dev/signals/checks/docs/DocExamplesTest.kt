package dev.signals.checks.docs

import dev.signals.checks.Language
import dev.signals.checks.checkout
import java.nio.file.Path
import kotlin.io.path.exists
import kotlin.io.path.invariantSeparatorsPathString
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.name
import kotlin.io.path.readText
import org.junit.jupiter.api.DynamicTest
import org.junit.jupiter.api.DynamicTest.dynamicTest
import org.junit.jupiter.api.TestFactory
import org.junit.jupiter.api.Timeout
import org.junit.jupiter.api.io.TempDir

/** Compiles and runs the examples in the README and the guides. `-Ddocs=NAME.md` picks one page. */
@Timeout(300)
class DocExamplesTest {
    @TestFactory fun java(@TempDir folder: Path) = testsFor(Language.JAVA, folder)

    @TestFactory fun kotlin(@TempDir folder: Path) = testsFor(Language.KOTLIN, folder)

    private fun testsFor(language: Language, folder: Path): List<DynamicTest> {
        val examples =
            pages().flatMap { examplesIn(checkout.relativize(it).invariantSeparatorsPathString, it.readText()) }
        val programs = programsOf(examples.filter { it.language == language })
        if (programs.isNotEmpty()) compile(language, programs, folder)
        return programs.filter { it.example.runs }.map { dynamicTest("${it.example}") { runAndCheck(it, folder) } }
    }

    private fun pages(): List<Path> {
        val guides = checkout.resolve("docs").takeIf { it.exists() }?.listDirectoryEntries("*.md").orEmpty()
        val all = checkout.listDirectoryEntries("README.md") + guides.sorted()
        val wanted = System.getProperty("docs") ?: return all
        return listOf(requireNotNull(all.find { it.name == Path.of(wanted).name }) { "No page $wanted among $all" })
    }
}
