package dev.signals.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.signals.loop.EventLoop;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A post races with an event loop that is going to sleep. Nothing else wakes it, unless the poster gives up. */
@JCStressTest
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The loop ran the call")
@Outcome(expect = FORBIDDEN, desc = "The loop slept on with a call in its queue")
@State
public class EventLoopWakeUp {
    private static final long PATIENCE_NANOS = 5_000_000_000L;

    /** Spares the rest of a failing run its patience. */
    private static volatile boolean failed;

    private volatile @Nullable EventLoop loop;
    private volatile boolean ran;

    @Actor
    public void loop() {
        try (EventLoop own = EventLoop.forCurrentThread()) {
            loop = own;
            own.exec();
        }
    }

    @Actor
    public void poster(I_Result result) {
        EventLoop target = awaitLoop();
        // Most posts race with the first look at the queue; some come as the loop's spin runs out and it parks.
        ThreadLocalRandom random = ThreadLocalRandom.current();
        long postAt = System.nanoTime() + random.nextInt(random.nextBoolean() ? 1_000 : 70_000);
        while (System.nanoTime() - postAt < 0) {
            Thread.onSpinWait();
        }
        target.execute(() -> {
            ran = true;
            target.quit();
        });
        while (!ran && !failed && System.nanoTime() - postAt < PATIENCE_NANOS) {
            Thread.yield();
        }
        result.r1 = ran ? 1 : 0;
        if (result.r1 == 0) {
            failed = true;
            target.quit();
        }
    }

    private EventLoop awaitLoop() {
        while (true) {
            EventLoop made = loop;
            if (made != null) {
                return made;
            }
            Thread.yield();
        }
    }
}
