package dev.signals.checks.docs

import dev.signals.checks.Language
import java.nio.file.Path
import java.time.Duration
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.Timeout
import org.junit.jupiter.api.io.TempDir
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.EnumSource

/** The check of the docs accepts what CONTRIBUTING.md allows, and fails on each kind of broken example. */
@Timeout(300)
internal class HarnessTest {
    @TempDir lateinit var folder: Path

    @ParameterizedTest
    @EnumSource
    fun `every allowed form runs`(language: Language) {
        val page = checkNotNull(javaClass.getResource("/docs/allowed.md")).readText()
        val programs = compiled(language, page)
        assertThat(programs.map { it.example.runs to (it.example.output != null) })
            .containsExactly(true to true, true to true, true to true, true to true, false to false)
        programs.filter { it.example.runs }.forEach { runAndCheck(it, folder) }
    }

    @ParameterizedTest
    @EnumSource
    fun `a compile error names its page and line`(language: Language) {
        val page = "Prose.\n```${language.extension}\nclass Fine {}\nmissing();\n```"
        assertThatThrownBy { compiled(language, page) }.hasMessageContaining("page.md:4: error")
    }

    @ParameterizedTest
    @EnumSource
    fun `a complete file gets no import and nothing from earlier blocks`(language: Language) {
        val body =
            when (language) {
                Language.JAVA ->
                    "class Main { public static void main(String[] args) {\nnew SignalObject();\nnew Earlier();\n}}"
                Language.KOTLIN -> "fun main() {\nSignalObject()\nEarlier()\n}"
            }
        val fence = "```${language.extension}"
        val page = "$fence\nclass Earlier {}\n```\n$fence\nimport dev.signals.Slot;\n$body\n```"
        assertThatThrownBy { compiled(language, page) }.hasMessageContainingAll("page.md:7: error", "page.md:8: error")
    }

    @Test
    fun `wrong output fails`() {
        assertThatThrownBy { run("```java\nSystem.out.println(1);\n```\n\nIt prints:\n\n```text\n2\n```") }
            .hasMessageContaining("page.md:1: the output differs")
    }

    @Test
    fun `an exception on any thread fails`() {
        assertThatThrownBy { run("```java\nint i = 0;\nnew Thread(() -> List.of().get(i)).start();\n```") }
            .hasMessageContaining("page.md:3: the example threw")
    }

    @Test
    fun `a thread left running fails`() {
        val page = "```java\nnew Thread(new FutureTask<>(new SynchronousQueue<>()::take)).start();\n```"
        assertThatThrownBy { runAndCheck(compiled(Language.JAVA, page).single(), folder, Duration.ofMillis(200)) }
            .hasMessageContaining("page.md:1: still running")
    }

    @Test
    fun `a mistyped marker and a skip without a reason are refused`() {
        assertThatThrownBy { run("<!-- example: complie -->\n```java\n```") }
            .hasMessageContaining("page.md:2: unknown marker")
        assertThatThrownBy { run("<!-- example: skip -->\n```java\n```") }.hasMessageContaining("page.md:2: say why")
    }

    private fun run(page: String) = runAndCheck(compiled(Language.JAVA, page).single(), folder)

    private fun compiled(language: Language, page: String) =
        programsOf(examplesIn("page.md", page).filter { it.language == language }).also {
            compile(language, it, folder)
        }
}
