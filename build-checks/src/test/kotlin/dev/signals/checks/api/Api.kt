package dev.signals.checks.api

import dev.signals.checks.checkout
import dev.signals.checks.classesOf
import java.io.PrintWriter
import java.io.StringWriter
import java.lang.reflect.Modifier
import java.nio.file.Path
import java.util.spi.ToolProvider
import kotlin.io.path.exists
import kotlin.io.path.inputStream
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.nameWithoutExtension
import kotlin.io.path.readText
import kotlinx.validation.api.dump
import kotlinx.validation.api.filterOutNonPublic
import kotlinx.validation.api.loadApiFromJvmClasses

/** The API of a [library], as compiled: what its exported packages offer. */
internal class Api(library: String) {
    private val classes = classesOf(library)
    private val module = checkout.resolve("$library/src/main/java/module-info.java").readText()
    private val name = Regex("""^module ([\w.]+) \{""", RegexOption.MULTILINE).findAll(module).single().groupValues[1]

    // A package that is exported only to our own modules has `to` in place of the semicolon.
    private val exported = Regex("""exports ([\w.]+);""").findAll(module).map { it.groupValues[1] }.sorted().toList()
    private val files = exported.associateWith { classes.resolve(it.replace('.', '/')).listDirectoryEntries("*.class") }
    val isKotlin = "requires transitive kotlin.stdlib" in module

    /** The visible classes, and their hidden supertypes, which still lend them their public members. */
    val types: List<Class<*>> =
        files
            .flatMap { (pkg, files) -> files.map { "$pkg.${it.nameWithoutExtension}" } }
            .map { Class.forName(it, false, ClassLoader.getSystemClassLoader()) }
            .filter(::isVisible)
            .flatMap(::withSupertypes)
            .distinct()
            .filter { fileOf(it).exists() }
            .sortedWith(compareBy({ it.packageName }, { it.name }))

    /** Every declaration as text, in a fixed order. */
    val dump: String by lazy {
        val header = "module $name\n" + exported.joinToString("") { "exports $it\n" } + "\n"
        val body =
            if (isKotlin) kotlinApi(files.values.flatten()) else types.joinToString("\n") { declaration(fileOf(it)) }
        header + body.trimEnd() + "\n"
    }

    private fun fileOf(type: Class<*>) = classes.resolve(type.name.replace('.', '/') + ".class")
}

/** Kotlin's `internal` is public in bytecode, so this takes a tool that reads Kotlin's metadata. */
private fun kotlinApi(files: List<Path>): String =
    files
        .asSequence()
        .map { it.inputStream() }
        .loadApiFromJvmClasses()
        .filterOutNonPublic()
        .dump(StringBuilder())
        .toString()

private fun isVisible(type: Class<*>): Boolean =
    type.modifiers and (Modifier.PUBLIC or Modifier.PROTECTED) != 0 && type.enclosingClass?.let(::isVisible) != false

private fun withSupertypes(type: Class<*>): List<Class<*>> =
    listOf(type) + (type.interfaces.toList() + listOfNotNull(type.superclass)).flatMap(::withSupertypes)

private val javap = ToolProvider.findFirst("javap").orElseThrow()
private val familiarPackage =
    Regex("""\b(java\.lang|java\.util(\.concurrent|\.function)?|dev\.signals(\.[a-z]+)?)\.(?=[A-Z])""")
private val memberName = Regex("""[\w$]+(?=\(| =|;)""")

private fun declaration(classFile: Path): String {
    val output = StringWriter()
    val status = PrintWriter(output).use { javap.run(it, it, "-protected", "-constants", classFile.toString()) }
    check(status == 0) { "javap failed on $classFile: $output" }
    val lines = output.toString().lines().dropWhile { !it.endsWith("{") }
    val members =
        lines
            .filter { it.startsWith("  ") }
            .map { it.replace(familiarPackage, "").replace(Regex("synchronized |volatile "), "") }
            .sortedWith(compareBy({ memberName.find(it)?.value }, { it }))
    return (listOf(lines.first()) + members + "}\n").joinToString("\n")
}
