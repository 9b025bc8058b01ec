package dev.signals.coroutines

import dev.signals.ConnectOptions
import dev.signals.Signal0
import dev.signals.coroutines.internal.QUEUED
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.map

/** Does [asFlow] for a signal of no argument, with `Unit` for each emit in place of `Args0`. */
public fun Signal0.asUnitFlow(options: ConnectOptions = QUEUED): Flow<Unit> = asFlow(options).map {}
