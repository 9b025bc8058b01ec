package dev.signals.checks

import java.io.ByteArrayOutputStream
import java.io.File
import java.io.PrintStream
import java.nio.file.Path
import javax.tools.ToolProvider
import kotlin.io.path.createParentDirectories
import kotlin.io.path.writeText
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler

/** A compiler that runs in this JVM, as a user would run it: with no option but the class path. */
internal enum class Language(val extension: String) {
    JAVA("java"),
    KOTLIN("kt");

    /** Compiles [files] into [folder], against it and the tests' class path. Returns the errors, or null if none. */
    fun errorsIn(files: List<Path>, folder: Path): String? {
        val classPath = System.getProperty("java.class.path") + File.pathSeparator + folder
        val common = (listOf("-cp", classPath, "-d", "$folder", "-nowarn") + files.map { "$it" }).toTypedArray()
        val log = ByteArrayOutputStream()
        val status =
            when (this) {
                JAVA ->
                    ToolProvider.getSystemJavaCompiler()
                        .run(null, log, log, "-proc:none", "-parameters", "-encoding", "UTF-8", *common)
                KOTLIN ->
                    K2JVMCompiler()
                        .exec(PrintStream(log), "-no-stdlib", "-no-reflect", "-jvm-target", "17", *common)
                        .code
            }
        return log.toString().takeIf { status != 0 }
    }

    /** Compiles [files] into [folder], and fails on an error. */
    fun compile(files: List<Path>, folder: Path) {
        errorsIn(files, folder)?.let { throw AssertionError(it) }
    }
}

/** Writes [text] to the file [name] in this folder, and returns the file. */
internal fun Path.write(name: String, text: String): Path =
    resolve(name).createParentDirectories().apply { writeText(text) }
