package dev.signals.conformance;

import static java.time.Duration.ofMillis;

import dev.signals.Args0;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.Loop;
import dev.signals.testing.SignalSpy;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Timers, in virtual time. */
class TimerConformanceTest extends QtScenario {
    @Test
    void timer_single_shot_context_deleted() {
        SignalObject dead = new SignalObject(time);
        SignalObject live = new SignalObject(time);
        SignalTimer.singleShot(Duration.ZERO, dead, () -> log("dead0"));
        SignalTimer.singleShot(ofMillis(10), dead, () -> log("dead10"));
        SignalTimer.singleShot(Duration.ZERO, live, () -> log("live0"));
        SignalTimer.singleShot(ofMillis(10), live, () -> log("live10"));
        dead.close();
        time.advance(ofMillis(100));
        sameAsQt("live0 live10");
    }

    @Test
    void timer_single_shot_context_thread() {
        Worker w = startWorker();
        Node a = new Node("a", w);
        Semaphore fired = new Semaphore(0);
        SignalTimer.singleShot(Duration.ZERO, a, () -> {
            logHere("zero");
            fired.release();
        });
        fired.acquireUninterruptibly();
        SignalTimer.singleShot(ofMillis(10), a, () -> {
            logHere("ten");
            fired.release();
        });
        time.advance(ofMillis(10));
        fired.acquireUninterruptibly();
        log("done");
        sameAsQt("zero@W ten@W done");
    }

    @Test
    void timer_zero_vs_posted() {
        Node a = new Node("a");
        SignalTimer timer = new SignalTimer();
        timer.timeout().connect(() -> log("timerObject"));
        timer.startOnce(Duration.ZERO);
        main.execute(() -> log("post1"));
        SignalTimer.singleShot(Duration.ZERO, a, () -> log("singleShot0"));
        main.execute(() -> log("post2"));
        drain();
        differs("post1 singleShot0 post2 timerObject", "timerObject post1 singleShot0 post2");
    }

    @Test
    void timer_moved_with_parent() {
        Worker w = startWorker();
        SignalObject p = new SignalObject(time);
        SignalTimer timer = new SignalTimer(p);
        AtomicInteger ticks = new AtomicInteger();
        timer.timeout().connect(() -> {
            logHere("tick");
            if (ticks.incrementAndGet() == 2) {
                timer.stop();
            }
        });
        timer.start(ofMillis(10));
        w.hold();
        time.runInside(() -> p.moveTo(w.loop));
        log("active", timer.isActive());
        time.advance(ofMillis(50));
        log("releasing");
        w.release();
        passTicks(w, 5);
        w.run(() -> log("active", timer.isActive()));
        sameAsQt("active=true releasing tick@W tick@W active=false");
    }

    @Test
    void timer_wrong_thread() {
        Worker w = startWorker();
        SignalTimer timer = new SignalTimer();
        timer.moveTo(w.loop);
        SignalSpy<Args0> ticks = new SignalSpy<>(timer.timeout());
        timer.start(ofMillis(10));
        passTicks(w, 5);
        log("active", timer.isActive());
        log("ticks", ticks.count());
        w.run(() -> timer.start(ofMillis(10)));
        passTicks(w, 1);
        w.hold();
        time.advance(ofMillis(10));
        timer.stop();
        log("active", timer.isActive());
        ticks.clear();
        w.release();
        passTicks(w, 20);
        log("ticksAfterStop", ticks.count() > 0);
        differs(
                "warn:timer-start-wrong-thread active=true ticks=0 warn:timer-stop-wrong-thread active=false"
                        + " ticksAfterStop=false",
                "active=true ticks=5 active=false ticksAfterStop=false");
    }

    @Test
    void timer_missed_ticks() {
        // Unlike the loop that owns the clock, this one stays still while time moves.
        Loop busy = Loop.serial(main, time.clock());
        SignalTimer repeating = new SignalTimer(busy);
        repeating.timeout().connect(() -> log("tick"));
        repeating.start(ofMillis(100));
        time.advance(ofMillis(350));
        main.processEvents();
        log("pumped");
        repeating.stop();

        SignalTimer once = new SignalTimer(time);
        once.timeout().connect(() -> log("active", once.isActive()));
        once.startOnce(ofMillis(10));
        once.startOnce(ofMillis(10));
        time.advance(ofMillis(100));
        drain();
        sameAsQt("tick pumped active=false");
    }

    /** Moves time in steps of 10 ms, and lets the worker keep up. */
    private void passTicks(Worker worker, int count) {
        for (int i = 0; i < count; i++) {
            time.advance(ofMillis(10));
            worker.sync();
        }
    }
}
