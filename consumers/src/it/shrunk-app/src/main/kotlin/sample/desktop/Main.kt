package sample.desktop

import sample.Checks
import sample.portableFeatures

/** Checks what Android can use, and also what needs a JDK. With `full`, the runtime has every module of the JDK. */
fun main(arguments: Array<String>) {
    val checks = Checks()
    checks.portableFeatures()
    Interop.addTo(checks)
    if ("full" in arguments) FullJdk.addTo(checks)
    checks.exit()
}
