package dev.signals.checks.docs

import dev.signals.checks.Language
import java.lang.reflect.Modifier

/** An example that is not a whole file. It is given imports, and its statements are wrapped in a method. */
internal class Fragment(example: Example, packageName: String, private val pieces: List<Piece>) :
    Program(example, packageName) {
    override val source: List<Line> = if (example.language == Language.JAVA) java() else kotlin()

    override val fileName = ENTRY

    override fun enter(loader: ClassLoader) {
        loader
            .loadClass("$packageName.$ENTRY")
            .getDeclaredMethod("runExample")
            .apply { isAccessible = true }
            .invoke(null)
    }

    private fun java(): List<Line> {
        val main = pieces.find { it.hasMain }
        val call = main?.let { (if (it.kind == Kind.TYPE) "${it.name}." else "") + "main(new String[0]);" }
        return added("package $packageName;") +
            imports(javaPackages) +
            linesOf(Kind.TYPE).map { it.copy(text = it.text.replace(accessModifiers, "")) } +
            added("class $ENTRY {") +
            pieces.filter { it.kind == Kind.MEMBER }.flatMap { added("static") + it.lines.map(::withoutStatic) } +
            added("static void runExample() throws Throwable {") +
            linesOf(Kind.STATEMENT) +
            added(call.orEmpty(), "}}")
    }

    private fun kotlin(): List<Line> {
        val main = pieces.find { it.hasMain }
        val call = main?.let { if ("main()" in it.bare) "main()" else "main(emptyArray())" }
        return added("@file:JvmName(\"$ENTRY\")", "package $packageName") +
            kotlinImports.flatMap { added("import $it") } +
            imports(kotlinPackages) +
            linesOf(Kind.TYPE) +
            linesOf(Kind.MEMBER) +
            added("fun runExample(): Unit = kotlinx.coroutines.runBlocking {") +
            linesOf(Kind.STATEMENT) +
            added(call.orEmpty(), "Unit }")
    }

    /** Imports classes one by one, from the first package that has each: wildcards would make `Timer` ambiguous. */
    private fun imports(packages: List<String>): List<Line> {
        val free = pieces.flatMap { it.words }.toSet() - pieces.mapNotNull { it.name }.toSet()
        val found =
            free
                .filter { it.first().isUpperCase() }
                .mapNotNull { name -> packages.map { "$it.$name" }.find(::isPublicClass) }
        return linesOf(Kind.IMPORT) + found.flatMap { added("import $it;") }
    }

    private fun linesOf(kind: Kind) = pieces.filter { it.kind == kind }.flatMap { it.lines }

    private fun added(vararg lines: String) = lines.map { Line(example.line, it) }
}

private const val ENTRY = "DocExample"

private val accessModifiers = Regex("^((public|protected|private|static) )+")

private fun withoutStatic(line: Line) =
    line.copy(text = line.text.replace(Regex("^((?:public |private )?)static "), "$1"))

private fun isPublicClass(name: String) = runCatching {
    Modifier.isPublic(Class.forName(name, false, Program::class.java.classLoader).modifiers)
}
    .getOrDefault(false)

private val corePackages =
    listOf("", ".loop", ".meta", ".testing", ".spi", ".collections", ".swing").map { "dev.signals$it" }
private val jdkPackages = listOf("java.util.concurrent", "java.util.concurrent.atomic", "java.time", "java.nio.file")
private val javaPackages =
    corePackages +
        "dev.signals.interop" +
        jdkPackages +
        listOf("java.util", "java.util.function", "java.beans", "javax.swing")

// The flow package comes first for the sake of `Flow`, which the JDK has too.
private val kotlinPackages = corePackages + "kotlinx.coroutines.flow" + jdkPackages
private val kotlinImports =
    listOf(
        "dev.signals.collections.*",
        "dev.signals.coroutines.*",
        "kotlinx.coroutines.*",
        "kotlinx.coroutines.channels.*",
        "kotlinx.coroutines.flow.*",
        "kotlin.time.Duration.Companion.milliseconds",
        "kotlin.time.Duration.Companion.seconds",
    )
