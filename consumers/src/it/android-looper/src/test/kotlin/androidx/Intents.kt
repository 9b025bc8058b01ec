@file:Suppress("unused", "UNUSED_PARAMETER")

package androidx.test.runner.intent

interface IntentMonitor

interface IntentStubber

object IntentMonitorRegistry {
    @JvmStatic fun registerInstance(monitor: IntentMonitor?) = Unit
}

object IntentStubberRegistry {
    @JvmStatic fun isLoaded() = false
}
