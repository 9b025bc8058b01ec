package dev.signals.checks.docs

import java.io.ByteArrayOutputStream
import java.io.PrintStream
import java.nio.file.Path
import javax.tools.ToolProvider
import kotlin.io.path.createDirectories
import kotlin.io.path.writeLines
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler

private val diagnostic = Regex("""\S*\b(example\d+)\.(?:java|kt):(\d+)(?::\d+)?""")

/**
 * Compiles [programs], all in [language], into [folder] with one run of the compiler. A failure gives each error's page
 * and line.
 */
internal fun compile(language: Language, programs: List<Program>, folder: Path) {
    folder.createDirectories()
    val files = programs.map { program ->
        folder
            .resolve("${program.packageName}.${language.extension}")
            .writeLines(program.source.map { it.text })
            .toString()
    }
    val common = listOf("-cp", System.getProperty("java.class.path"), "-d", folder.toString(), "-nowarn") + files
    val log = ByteArrayOutputStream()
    val status =
        when (language) {
            Language.JAVA ->
                ToolProvider.getSystemJavaCompiler()
                    .run(null, log, log, "-proc:none", "-parameters", "-encoding", "UTF-8", *common.toTypedArray())
            Language.KOTLIN ->
                K2JVMCompiler()
                    .exec(PrintStream(log), "-no-stdlib", "-no-reflect", "-jvm-target", "17", *common.toTypedArray())
                    .code
        }
    if (status != 0) {
        val errors =
            log.toString().replace(diagnostic) { match ->
                programs.first { it.packageName == match.groupValues[1] }.placeOf(match.groupValues[2].toInt())
            }
        throw AssertionError("Examples do not compile:\n$errors")
    }
}
