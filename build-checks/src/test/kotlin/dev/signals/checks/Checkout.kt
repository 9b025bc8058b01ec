package dev.signals.checks

import java.nio.file.Path

/** The root of the checkout. Maven names it; an IDE runs tests from the module's folder. */
internal val checkout: Path = Path.of(System.getProperty("signals.root", "..")).toAbsolutePath().normalize()

internal val libraries =
    listOf("signals-core", "signals-coroutines", "signals-java-interop", "signals-collections", "signals-swing")

internal fun classesOf(module: String): Path = checkout.resolve("$module/target/classes")
