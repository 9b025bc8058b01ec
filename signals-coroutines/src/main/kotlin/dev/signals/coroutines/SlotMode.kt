package dev.signals.coroutines

/** What a suspending slot does with a call that comes while an earlier one is running. */
public class SlotMode private constructor(internal val limit: Int, private val name: String) {
    override fun toString(): String = name

    /** The modes. */
    public companion object {
        /** The call waits its turn: one at a time, in order. */
        public val Sequential: SlotMode = SlotMode(1, "Sequential")

        /** The call cancels the one before, and starts when that has ended. The cancelled call's emitter goes on. */
        public val Latest: SlotMode = SlotMode(1, "Latest")

        /** Up to [limit] calls run at once. They are taken in order, and may finish in any. */
        public fun concurrent(limit: Int): SlotMode {
            require(limit > 0) { "limit must be positive, but is $limit" }
            return if (limit == 1) Sequential else SlotMode(limit, "concurrent($limit)")
        }
    }
}
