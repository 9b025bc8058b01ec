package dev.signals.coroutines.internal

/**
 * Says when a busy consumer has had its thread for long enough. It reads the clock ever more seldom within a slice, so
 * that quick values pay little and slow ones cannot overrun by much. A lone value does not read it at all. In virtual
 * time it counts values instead, which keeps tests repeatable.
 */
internal class TimeSlice {
    private var start = 0L

    /** The number of values between two looks at the clock, or 0 before the first look. */
    private var stride = 0
    private var left = FIRST_LOOK

    fun restart() {
        stride = 0
        left = FIRST_LOOK
    }

    fun isUsedUp(traits: DispatcherTraits): Boolean = --left <= 0 && look(traits.isVirtual)

    private fun look(isVirtual: Boolean): Boolean {
        val isFirst = stride == 0
        stride = if (isVirtual) LONGEST_STRIDE else (stride * 2).coerceIn(1, LONGEST_STRIDE)
        left = stride
        if (isVirtual) return !isFirst
        val now = System.nanoTime()
        if (isFirst) start = now
        return now - start >= NANOS
    }

    private companion object {
        const val FIRST_LOOK = 3
        const val LONGEST_STRIDE = 256
        const val NANOS = 2_000_000
    }
}
