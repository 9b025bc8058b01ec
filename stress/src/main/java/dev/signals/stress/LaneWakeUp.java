package dev.signals.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.signals.loop.Loop;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A post races with a lane that is going idle. The second figure says whether the lane asked to run again. */
@JCStressTest
@Outcome(id = "2, 0", expect = ACCEPTABLE, desc = "The running batch took the call")
@Outcome(id = "2, 1", expect = ACCEPTABLE, desc = "The post woke the lane")
@Outcome(expect = FORBIDDEN, desc = "The wake-up was lost, or a call ran twice")
@State
public class LaneWakeUp {
    private final Mailbox mailbox = new Mailbox();
    private final Loop lane = Loop.serial(mailbox);
    private int calls;

    public LaneWakeUp() {
        lane.execute(() -> calls++);
    }

    @Actor
    public void poster() {
        lane.execute(() -> calls++);
    }

    @Actor
    public void loop() {
        mailbox.run();
    }

    @Arbiter
    public void afterwards(II_Result result) {
        result.r2 = mailbox.run() ? 1 : 0;
        result.r1 = calls;
    }
}
