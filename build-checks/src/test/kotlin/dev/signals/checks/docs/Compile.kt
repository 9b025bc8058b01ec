package dev.signals.checks.docs

import dev.signals.checks.Language
import dev.signals.checks.write
import java.nio.file.Path

private val diagnostic = Regex("""\S*\b(example\d+)[/\\]\w+\.(?:java|kt):(\d+)(?::\d+)?""")

/**
 * Compiles [programs], all in [language], into [folder] with one run of the compiler. A failure gives each error's page
 * and line.
 */
internal fun compile(language: Language, programs: List<Program>, folder: Path) {
    val files = programs.map { program ->
        val name = "${program.packageName}/${program.fileName}.${language.extension}"
        folder.write(name, program.source.joinToString("\n") { it.text })
    }
    val errors =
        language.errorsIn(files, folder)?.replace(diagnostic) { match ->
            programs.first { it.packageName == match.groupValues[1] }.placeOf(match.groupValues[2].toInt())
        }
    if (errors != null) throw AssertionError("Examples do not compile:\n$errors")
}
