@file:Suppress("unused", "UNUSED_PARAMETER")

package androidx.test.platform.app

import android.app.Instrumentation
import android.os.Bundle

/**
 * Robolectric links against `androidx.test`, which is not on Maven Central. The files in this directory declare the
 * types that it needs to start. Only this one has any behaviour.
 */
object InstrumentationRegistry {
    @JvmStatic
    var instrumentation: Instrumentation? = null
        private set

    @JvmStatic
    fun registerInstance(instance: Instrumentation?, arguments: Bundle?) {
        instrumentation = instance
    }
}
