package dev.signals.coroutines.fuzz

import io.kotest.matchers.longs.shouldBeGreaterThan
import kotlin.time.Duration.Companion.seconds
import kotlin.time.TimeSource
import org.junit.jupiter.api.Tag
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.Timeout

/**
 * Runs random programs from seed 0 on, for a fixed time. `-Dfuzz.seconds=N` sets that time, and `-Dfuzz.seed=N` repeats
 * one program, whose threads interleave differently each time. It uses Jupiter, whose tags the build selects by.
 */
class CoroutineFuzzTest {
    @Test
    fun programsKeepTheContract() {
        fuzz(2)
    }

    @Test
    @Tag("long")
    @Timeout(3600)
    fun manyProgramsKeepTheContract() {
        println("RESULT Kotlin fuzzer: " + fuzz(60))
    }

    private fun fuzz(seconds: Int): String {
        val deadline = TimeSource.Monotonic.markNow() + Integer.getInteger("fuzz.seconds", seconds).seconds
        var programs = 0L
        var calls = 0L
        while (programs < 10 || deadline.hasNotPassedNow()) {
            calls += Program(System.getProperty("fuzz.seed")?.toLong() ?: programs).run()
            programs++
        }
        calls shouldBeGreaterThan programs
        return "%,d programs, %,d slot calls, no fault".format(programs, calls)
    }
}
