package dev.signals.examples.duplicates

import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldEndWith
import java.nio.file.Path
import kotlin.io.path.readText
import org.junit.jupiter.api.Assumptions.assumeTrue
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.condition.EnabledOnOs
import org.junit.jupiter.api.condition.OS
import org.junit.jupiter.api.io.TempDir
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource

/** Runs the demo as a process, from a shell, which can spell any name whatever this JVM's locale. */
@EnabledOnOs(OS.LINUX)
class CommandLineTest {
    private lateinit var root: Path

    /** The streams hold one character a byte. */
    private data class Result(val status: Int, val out: String, val err: String)

    @BeforeEach
    fun setUp(@TempDir temporary: Path) {
        root = temporary.toRealPath()
    }

    private fun run(arguments: String, prefix: String = "", output: String = "out"): Result {
        val java = Path.of(System.getProperty("java.home"), "bin", "java")
        val main = "dev.signals.examples.duplicates.MainKt"
        val shell = ProcessBuilder("sh", "-c", ": >out; exec $prefix '$java' $main $arguments >$output 2>err")
        shell.environment()["CLASSPATH"] = System.getProperty("java.class.path")
        shell.environment().remove("JAVA_TOOL_OPTIONS")
        val process = shell.directory(root.toFile()).start()
        try {
            val status = process.waitFor()
            val (out, err) = listOf("out", "err").map { root.resolve(it).readText(Charsets.ISO_8859_1) }
            return Result(status, out, err)
        } finally {
            process.destroyForcibly()
        }
    }

    @ParameterizedTest
    @ValueSource(strings = ["C", "C.UTF-8"])
    fun `prints only the groups, with names as the file system has them`(locale: String) {
        val folder = """"$(printf 'mon \303\251t\303\251')""""
        Planted.shell(
            root,
            """
            mkdir $folder; cd $folder
            echo longer > "$(printf 'caf\303\251 1+1%%')"; echo longer > "$(printf 'latin\351')"
            echo one > b; echo one > "$(printf 'a\nb')"; echo two > c
            """,
        )

        val result = run(folder, prefix = "env LC_ALL=$locale")

        val top = "$root/mon \u00c3\u00a9t\u00c3\u00a9"
        result.out shouldBe "$top/caf\u00c3\u00a9 1+1%\n$top/latin\u00e9\n\n$top/a\\nb\n$top/b\n"
        result.err shouldEndWith "5 files, 2 groups of duplicates, 11 B in spare copies\n"
        result.status shouldBe 0
    }

    @Test
    fun `a missing folder gets one line and a failing status`() {
        run("missing") shouldBe Result(2, "", "Cannot read missing: No such file or folder\n")
    }

    @Test
    fun `output that cannot be written fails the run`() {
        Planted.shell(root, "mkdir top; echo x > top/a; echo x > top/b")

        val result = run("top", output = "/dev/full")

        result.err shouldEndWith "Cannot write the groups to standard output\n"
        result.status shouldBe 1
    }

    @Test
    fun `unreadable files and folders are reported and the rest goes on`() {
        Planted.shell(root, "mkdir -p top/locked; cd top; echo x | tee a b secret locked/c; chmod 0 secret locked")
        // Root reads anything, unless it gives up the right to.
        val unprivileged =
            if (root.resolve("top/secret").toFile().canRead()) "setpriv --bounding-set=-dac_override,-dac_read_search"
            else ""
        val probe = ProcessBuilder("sh", "-c", "$unprivileged sh -c '! cat top/secret'").directory(root.toFile())
        assumeTrue(probe.start().waitFor() == 0, "Permissions do not hold for this user")

        val result = run("top", prefix = unprivileged)

        result.out shouldBe "$root/top/a\n$root/top/b\n"
        result.err.lines() shouldContainAll
            listOf("locked", "secret").map { "Cannot read $root/top/$it: Permission denied" }
        result.err shouldEndWith "3 files, 1 group of duplicates, 2 B in spare copies, 2 unreadable\n"
        result.status shouldBe 0
    }
}
