package dev.signals.checks.docs

import dev.signals.checks.Language

/** An example as a source file in a package of its own, which is run by calling a static method. */
internal abstract class Program(val example: Example, val packageName: String) {
    abstract val source: List<Line>

    /** The source file's name, without its extension. */
    abstract val fileName: String

    /** Runs the example, whose classes [loader] has. */
    abstract fun enter(loader: ClassLoader)

    /** The page and line that line [number] of [source] came from. */
    fun placeOf(number: Int) = "${example.page}:${source.getOrNull(number - 1)?.number ?: example.line}"
}

/**
 * An example that imports the library and has a `main`. It is compiled as it stands, apart from the name of its
 * package.
 */
private class CompleteFile(example: Example, packageName: String, pieces: List<Piece>) : Program(example, packageName) {
    private val isJava = example.language == Language.JAVA
    private val mainClass = if (isJava) pieces.first { it.hasMain }.name else "MainKt"

    override val fileName =
        pieces.find { isJava && it.kind == Kind.TYPE && publicType.containsMatchIn(it.bare) }?.name ?: "Main"

    override val source: List<Line> = run {
        val (head, rest) =
            example.code.filterNot { it.text.startsWith("package ") }.partition { it.text.startsWith("@file:") }
        head + Line(example.line, "package $packageName;") + rest
    }

    override fun enter(loader: ClassLoader) {
        val main = loader.loadClass("$packageName.$mainClass").getMethod("main", Array<String>::class.java)
        main.apply { isAccessible = true }.invoke(null, emptyArray<String>())
    }
}

private val publicType = Regex("^public ", RegexOption.MULTILINE)

/** Makes a program of each example. A fragment gets the declarations that it borrows from earlier ones on its page. */
internal fun programsOf(examples: List<Example>): List<Program> {
    val declared = mutableMapOf<Pair<String, Language>, MutableMap<String?, Piece>>()
    return examples.mapIndexed { index, example ->
        val earlier = declared.getOrPut(example.page to example.language, ::mutableMapOf)
        val own = piecesOf(example)
        val isComplete = own.any { it.kind == Kind.IMPORT && "dev.signals" in it.bare } && own.any { it.hasMain }
        val program =
            if (isComplete) CompleteFile(example, "example$index", own)
            else Fragment(example, "example$index", withBorrowed(own, earlier))
        own.filter { it.name != null && !it.hasMain }.associateByTo(earlier) { it.name }
        program
    }
}

private fun withBorrowed(own: List<Piece>, earlier: Map<String?, Piece>): List<Piece> {
    val pieces = own.toMutableList()
    do {
        val wanted = pieces.flatMap { it.words }.toSet() - pieces.mapNotNull { it.name }.toSet()
    } while (pieces.addAll(wanted.mapNotNull(earlier::get)))
    return pieces
}
