package dev.signals.coroutines.internal

import dev.signals.spi.StateAccess
import java.util.function.Supplier
import kotlin.coroutines.CoroutineContext

/** The engine's side of properties. The [engine] comes first, since it checks the core's version. */
internal val stateAccess: StateAccess = engine.let { StateAccess.instance() }

/**
 * Keeps a coroutine out of the effect or batch in which it starts or resumes in place, and gives it the [carried] context
 * too, if there is one.
 */
internal fun outsideEffects(onFailure: (Throwable) -> Unit, carried: Supplier<Runnable>? = null): CoroutineContext =
    CarriedContext(
        {
            val restore = carried?.let { runCatching(it::get).onFailure(onFailure).getOrNull() }
            val back = StateAccess.leave()
            Runnable {
                back?.run()
                restore?.run()
            }
        },
        onFailure,
    )
