package sample

/** Checks everything that Android can use: the core and the coroutine layer. */
fun main() {
    val checks = Checks()
    checks.portableFeatures()
    checks.exit()
}

fun Checks.portableFeatures() {
    connections()
    lifetimes()
    threads()
    values()
    derivedState()
    byName()
    JavaByName.addTo(this)
    coroutines()
    scopedObjects()
    asyncState()
}
