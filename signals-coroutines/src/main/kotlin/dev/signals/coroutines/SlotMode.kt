package dev.signals.coroutines

/**
 * What a suspending slot does with a call that comes while an earlier one is running, and with a running call when it
 * is disconnected.
 *
 * ```
 * typed.connect(scope, mode = SlotMode.Latest.cancelOnDisconnect()) { text -> show(search(text)) }
 * ```
 */
public class SlotMode
private constructor(internal val limit: Int, private val name: String, private val base: SlotMode?) {
    private constructor(limit: Int, name: String) : this(limit, name, null)

    internal val isLatest: Boolean
        get() = (base ?: this) === Latest

    internal val cancelsOnDisconnect: Boolean
        get() = base != null

    /**
     * This mode, except that a disconnect also cancels the calls that are running, on the disconnecting thread. Their
     * emitters go on, and `disconnectSuspending` waits until they have ended. The sender's closing cancels nothing.
     */
    public fun cancelOnDisconnect(): SlotMode =
        if (base != null) this else SlotMode(limit, "$name.cancelOnDisconnect()", this)

    override fun toString(): String = name

    /** The modes. With each, a disconnect lets a running call finish. */
    public companion object {
        /** The call waits its turn: one at a time, in order. */
        public val Sequential: SlotMode = SlotMode(1, "Sequential")

        /**
         * The call cancels the one before, within the emit, and starts when that has ended. The cancelled call's
         * emitter goes on. Every call starts: one that has a later call queued behind it starts cancelled.
         */
        public val Latest: SlotMode = SlotMode(1, "Latest")

        /** Up to [limit] calls run at once. They are taken in order, and may finish in any. */
        public fun concurrent(limit: Int): SlotMode {
            require(limit > 0) { "limit must be positive, but is $limit" }
            return if (limit == 1) Sequential else SlotMode(limit, "concurrent($limit)")
        }
    }
}
