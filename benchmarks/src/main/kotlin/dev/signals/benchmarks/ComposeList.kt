package dev.signals.benchmarks

import androidx.compose.runtime.snapshots.Snapshot
import androidx.compose.runtime.snapshots.SnapshotStateObserver
import androidx.compose.runtime.toMutableStateList
import java.util.function.Consumer

/** A `SnapshotStateList` with one observer, which reads it as Compose's own layout and drawing do. */
public class ComposeList(initial: List<Int>, private val observer: Runnable) : AutoCloseable {
    private val list = initial.toMutableStateList()
    private val reads = SnapshotStateObserver { it() }.apply { start() }
    private val block: () -> Unit = { if (list.isNotEmpty()) observer.run() }

    init {
        Snapshot.notifyObjectsInitialized()
        read()
    }

    private fun read(): Unit = reads.observeReads(this, ComposeList::read, block)

    /** Returns when the observer has seen the change. */
    public fun edit(edit: Consumer<MutableList<Int>>) {
        edit.accept(list)
        Snapshot.sendApplyNotifications()
    }

    override fun close(): Unit = reads.stop()
}
