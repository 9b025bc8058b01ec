package dev.signals.checks.docs

import dev.signals.checks.Language

/** A line of code, and its line number on the page. */
internal data class Line(val number: Int, val text: String)

/** A block of code on a page. CONTRIBUTING.md describes how to write one. */
internal class Example(
    val page: String,
    val line: Int,
    val language: Language,
    val code: List<Line>,
    val runs: Boolean,
    val output: String?,
) {
    override fun toString() = "$page:$line"
}

private val fence = Regex("""^( *)(`{3,})[ \t]*(\w*).*\n((?s:.*?))^ *\2[ \t]*$""", RegexOption.MULTILINE)
private val marker = Regex("""<!--\s*example:\s*(\w*)(.*?)-->""", RegexOption.DOT_MATCHES_ALL)

/** The examples in the Markdown [text] of [page], without those marked `skip`. */
internal fun examplesIn(page: String, text: String): List<Example> = Page(page, text.replace("\r\n", "\n")).examples()

private class Page(private val name: String, private val text: String) {
    private val blocks = fence.findAll(text).toList()

    fun examples() = blocks.indices.mapNotNull(::exampleAt)

    private fun exampleAt(index: Int): Example? {
        val block = blocks[index]
        val language = Language.entries.find { block.tag in listOf(it.name.lowercase(), it.extension) } ?: return null
        val line = lineAt(block.range.first)
        val markers = marker.findAll(text.take(block.range.first), endOf(index - 1)).groupBy { it.groupValues[1] }
        val unknown = markers.keys - setOf("compile", "given", "skip")
        require(unknown.isEmpty()) { "$name:$line: unknown marker $unknown; use compile, given or skip" }
        markers["skip"]?.let { (skip) ->
            require(skip.groupValues[2].isNotBlank()) { "$name:$line: say why this example is skipped" }
            return null
        }
        val given =
            markers["given"].orEmpty().flatMap { numbered(it.groupValues[2].trimStart(' '), lineAt(it.range.first)) }
        val runs = "compile" !in markers
        return Example(name, line, language, given + numbered(block.body, line + 1), runs, outputAfter(index))
    }

    private fun outputAfter(index: Int): String? {
        val next = blocks.getOrNull(index + 1)?.takeIf { it.tag == "text" } ?: return null
        val prose = text.substring(endOf(index), next.range.first).lines().filter { it.isNotBlank() }
        return next.body.takeIf { prose.size <= 1 && prose.none { it.startsWith("#") } }
    }

    private fun endOf(index: Int) = if (index < 0) 0 else blocks[index].range.last + 1

    private fun lineAt(offset: Int) = text.take(offset).count { it == '\n' } + 1

    private fun numbered(code: String, first: Int) = code.lines().mapIndexed { i, line -> Line(first + i, line) }

    private val MatchResult.tag
        get() = groupValues[3].lowercase()

    private val MatchResult.body
        get() = groupValues[4].lines().joinToString("\n") { it.removePrefix(groupValues[1]) }.trimEnd()
}
