package dev.signals.checks.docs

import dev.signals.checks.Language

internal enum class Kind {
    IMPORT,
    TYPE,
    MEMBER,
    STATEMENT,
}

/** One import, declaration or statement of an example. [bare] is its code without comments and literals. */
internal class Piece(val kind: Kind, val name: String?, val lines: List<Line>, val bare: String) {
    val words = Regex("""\w+""").findAll(bare).map { it.value }.toSet()

    val hasMain = (kind == Kind.MEMBER && name == "main") || "void main(" in bare
}

private val commentOrLiteral =
    Regex("\"\"\"(?s:.*?)\"\"\"" + """|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|//.*|/\*(?s:.*?)\*/""")
private val annotations = Regex("""^(\s*@(?!interface)[\w.:]+(\([^)]*\))?)*\s*""")

private const val JAVA_MODIFIERS =
    """(?:(?:public|protected|private|static|final|abstract|sealed|non-sealed|synchronized)\s+)*"""
private const val KOTLIN_MODIFIERS =
    """(?:(?:public|internal|private|data|enum|sealed|abstract|open|value|annotation|suspend|inline|operator|infix|tailrec)\s+)*"""
private val import = Regex("""import\s.*?(\w+|\*)\s*;?\s*$""") to Kind.IMPORT

/** How each kind of piece begins. The one group is the name it declares. */
private val openings =
    mapOf(
        Language.JAVA to
            listOf(
                import,
                Regex("""$JAVA_MODIFIERS(?:class|@?interface|enum|record)\s+(\w+)""") to Kind.TYPE,
                Regex("""(?!(?:new|return|throw|else|assert)\b)[\w<][\w\s.,?<>\[\]@]*[\w>\]]\s+(\w+)\(""") to
                    Kind.MEMBER,
                Regex("""(?:public|private|static)\s[^=;]*?(\w+)\s*[=;]""") to Kind.MEMBER,
            ),
        Language.KOTLIN to
            listOf(
                import,
                Regex("""$KOTLIN_MODIFIERS(?:class|(?:fun\s+)?interface|object|typealias)\s+(\w+)""") to Kind.TYPE,
                Regex("""${KOTLIN_MODIFIERS}fun\s[^(]*?(\w+)\(""") to Kind.MEMBER,
                Regex("""(?:(?:private|internal|const)\s+)+va[lr]\s+(\w+)""") to Kind.MEMBER,
                Regex("""va[lr]\s[^=:]*\.(\w+)\s*:""") to Kind.MEMBER,
            ),
    )

/** Splits an example at each line that starts in column 0 outside all brackets. */
internal fun piecesOf(example: Example): List<Piece> {
    val source = example.code.joinToString("\n") { it.text }
    val bare = source.replace(commentOrLiteral) { it.value.replace(Regex("[^\n]"), " ") }.lines()
    val starts = mutableListOf(0)
    var depth = 0
    bare.forEachIndexed { i, line ->
        val opens = depth == 0 && line.firstOrNull()?.let { it.isLetter() || it in "@<(" } == true
        // Annotations belong to what follows them.
        if (opens && !annotations.matches(bare.subList(starts.last(), i).joinToString("\n"))) starts += i
        depth += line.count { it in "({[" } - line.count { it in ")}]" }
    }
    return (starts + bare.size).zipWithNext { from, to ->
        val code = bare.subList(from, to).joinToString("\n")
        val head = code.replaceFirst(annotations, "")
        val (kind, name) =
            openings.getValue(example.language).firstNotNullOfOrNull { (opening, kind) ->
                opening.matchAt(head, 0)?.let { kind to it.groupValues[1] }
            } ?: (Kind.STATEMENT to null)
        Piece(kind, name, example.code.subList(from, to), code)
    }
}
