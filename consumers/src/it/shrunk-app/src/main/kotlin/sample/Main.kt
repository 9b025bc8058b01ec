package sample

/** Checks everything that Android can use: the core, the coroutine layer and the collections. */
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
    collections()
    byName()
    JavaByName.addTo(this)
    coroutines()
    scopedObjects()
    asyncState()
}
