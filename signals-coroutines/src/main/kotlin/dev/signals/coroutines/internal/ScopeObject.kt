package dev.signals.coroutines.internal

import dev.signals.SignalObject
import dev.signals.loop.Loop
import java.util.concurrent.atomic.AtomicReference
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.Job

/** An object that closes when a scope ends. If it closes first, the scope no longer refers to it. */
internal class ScopeObject(loop: Loop) : SignalObject(loop) {
    private val watch = AtomicReference<CancellationWatch?>()

    fun closeWith(context: CoroutineContext) {
        watch.set(
            context[Job]?.whenEnding {
                try {
                    close()
                } catch (failure: Throwable) {
                    reportFailure(context, loop(), failure, this)
                }
            }
        )
    }

    override fun close() {
        watch.getAndSet(null)?.stopWatching()
        super.close()
    }
}
