package dev.signals.loop;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalTimer;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** When a timer's next tick comes. */
class TimerScheduleTest extends Fixture {
    private final ManualLoop time = new ManualLoop();

    @Test
    void ticksThatFallDueDuringASlowTickBecomeOneThatFollowsIt() {
        SignalTimer timer = new SignalTimer(time);
        timer.timeout().connect(() -> {
            log.add("tick at " + time.elapsed().toMillis());
            if (log.size() == 1) {
                time.advance(ofMillis(350)); // A nested run of the loop, which must not enter this slot again.
                log.add("slow tick ends, " + timer.remainingTime().toMillis() + " left");
            }
        });
        timer.start(ofMillis(100));
        time.advance(ofMillis(500));
        assertThat(log).containsExactly("tick at 100", "slow tick ends, 0 left", "tick at 450", "tick at 500");
    }

    @Test
    void itTellsItsIntervalAndRemainingTime() {
        SignalTimer timer = new SignalTimer(time);
        assertThat(timer.interval()).isZero();
        assertThat(timer.remainingTime()).isZero();
        timer.timeout().connect(() -> got.add((int) timer.remainingTime().toMillis()));
        timer.start(ofMillis(100));
        time.advance(ofMillis(230));
        assertThat(timer.remainingTime()).hasMillis(70);
        timer.startOnce(ofMillis(40));
        time.advance(ofMillis(15));
        assertThat(timer.remainingTime()).hasMillis(25);
        time.advance(ofMillis(25));
        assertThat(got).containsExactly(100, 100, 0);
        timer.close();
        assertThat(timer.interval()).hasMillis(40);
        assertThat(timer.remainingTime()).isZero();
    }

    @Test
    void noTimeRemainsWhileATickWaitsForItsLoop() {
        ManualLoop busy = new ManualLoop();
        SignalTimer timer = new SignalTimer(Loop.serial(busy, time.clock()));
        timer.start(ofMillis(100));
        time.advance(ofMillis(250));
        assertThat(timer.remainingTime()).isZero();
        busy.runUntilIdle();
        assertThat(timer.remainingTime()).hasMillis(50);
    }

    @Test
    void realTimeCountsDownAndAnEndlessIntervalDoesNotOverflow() {
        try (SignalTimer timer = new SignalTimer(start("worker"))) {
            timer.start(ofHours(2));
            assertThat(timer.remainingTime()).isGreaterThan(ofHours(1)).isLessThan(ofHours(2));
            timer.start(Duration.ofSeconds(Long.MAX_VALUE));
            assertThat(timer.remainingTime()).isGreaterThan(Duration.ofDays(10_000));
        }
    }
}
