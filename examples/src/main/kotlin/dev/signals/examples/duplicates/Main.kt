package dev.signals.examples.duplicates

import dev.signals.ConnectOptions
import dev.signals.ConnectionType.QUEUED
import dev.signals.coroutines.subscribe
import java.io.FileDescriptor
import java.io.FileOutputStream
import java.io.PrintStream
import java.time.Duration
import kotlin.system.exitProcess
import kotlinx.coroutines.flow.launchIn
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.singleOrNull
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking

private val everySecond = ConnectOptions.of(QUEUED).throttled(Duration.ofSeconds(1))

// System.out and System.err would turn accents into question marks under LANG=C.
private val out = PrintStream(FileOutputStream(FileDescriptor.out).buffered())
private val err = PrintStream(FileOutputStream(FileDescriptor.err), true, Charsets.UTF_8)

/** The command-line front end: groups go to standard output, and all else to standard error. */
fun main(args: Array<String>) {
    if (args.size > 1) fail(2, "Name one folder, not ${args.size}. Quote a name that has spaces")
    val search =
        try {
            Search.of(FileNames.parse(args.singleOrNull() ?: "."))
        } catch (e: IllegalArgumentException) {
            fail(2, e.message)
        }
    val (groups, totals) = search.use(::collect)
    if (totals == null) fail(1, "The search failed")
    printGroups(groups.sortedWith(Group.LARGEST_FIRST))
    if (out.checkError()) fail(1, "Cannot write the groups to standard output")
    err.println(totals.totals())
}

/** Subscribes before the start, so nothing is missed. Each flow completes when the search closes. */
private fun collect(search: Search): Pair<List<Group>, Progress?> = runBlocking {
    search.progress().subscribe(everySecond).onEach { err.println(it.activity()) }.launchIn(this)
    search.unreadable().subscribe().onEach(err::println).launchIn(this)
    val groups = search.found().subscribe()
    val totals = search.finished().subscribe()
    search.start()
    groups.toList() to totals.singleOrNull()
}

private fun printGroups(groups: List<Group>) {
    for ((index, group) in groups.withIndex()) {
        if (index > 0) out.println()
        for (file in group.files()) {
            out.write(FileNames.bytes(file))
            out.println()
        }
    }
}

private fun fail(status: Int, message: String?): Nothing {
    err.println(message)
    exitProcess(status)
}
