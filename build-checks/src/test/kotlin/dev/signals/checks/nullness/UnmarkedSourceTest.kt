package dev.signals.checks.nullness

import dev.signals.checks.checkout
import dev.signals.checks.libraries
import dev.signals.checks.write
import java.nio.file.Path
import kotlin.io.path.extension
import kotlin.io.path.name
import kotlin.io.path.readText
import kotlin.io.path.walk
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.Timeout
import org.junit.jupiter.api.condition.DisabledIfSystemProperty
import org.junit.jupiter.api.io.TempDir

/**
 * `@NullUnmarked` is there for Kotlin's sake, but it also tells NullAway to skip a declaration and to trust its
 * callers. This test runs NullAway on a copy of the source without that annotation.
 */
@DisabledIfSystemProperty(named = "checks.skip", matches = "true")
class UnmarkedSourceTest {
    private val planted =
        """
        package dev.signals;
        class Planted {
            @NullUnmarked Object get() { return null; }
        }
        """

    @Test
    @Timeout(300)
    fun `NullAway finds a planted fault, and no other`(@TempDir folder: Path) {
        val sources =
            libraries
                .flatMap { checkout.resolve("$it/src/main/java").walk() }
                .filter { it.extension == "java" && it.name != "module-info.java" }
                .associate { checkout.relativize(it).toString() to it.readText() }
        val copies =
            (sources + ("Planted.java" to planted)).map { (name, text) ->
                folder.write(name, text.replace("@NullUnmarked", ""))
            }

        val output = nullAway(copies, folder)
        val errors = output.filter { "error:" in it || "warning: [NullAway]" in it }

        assertThat(errors)
            .describedAs(output.joinToString("\n"))
            .singleElement()
            .asString()
            .contains("Planted.java", "[NullAway]")
    }

    /** Runs javac in a process of its own, since Error Prone needs access to the compiler's internals. */
    private fun nullAway(files: List<Path>, folder: Path): List<String> {
        val jvm = checkout.resolve(".mvn/jvm.config").readText().lines().filter { it.startsWith("--add-") }
        val classPath = System.getProperty("java.class.path")
        val command =
            listOf(Path.of(System.getProperty("java.home"), "bin", "javac").toString()) +
                (jvm + "-XX:TieredStopAtLevel=1" + "-XX:+UseSerialGC").map { "-J$it" } +
                listOf(
                    "-cp",
                    classPath,
                    "-processorpath",
                    classPath,
                    "-d",
                    "$folder",
                    "-proc:none",
                    "-encoding",
                    "UTF-8",
                ) +
                listOf("-XDcompilePolicy=simple", "--should-stop=ifError=FLOW") +
                "-Xplugin:ErrorProne -XepDisableAllChecks -Xep:NullAway:WARN -XepOpt:NullAway:AnnotatedPackages=dev.signals" +
                files.map { "$it" }
        return ProcessBuilder(command).redirectErrorStream(true).start().inputReader().useLines { it.toList() }
    }
}
