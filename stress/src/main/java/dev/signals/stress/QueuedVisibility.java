package dev.signals.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Rule 4. The lane is awake before the emit, so only the library's queue orders the write and the read. */
@JCStressTest
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The slot ran during the race, and saw both writes")
@Outcome(id = "-1, -1", expect = ACCEPTABLE, desc = "The call came after the lane had gone idle")
@Outcome(expect = FORBIDDEN, desc = "The slot missed a write")
@State
public class QueuedVisibility {
    private final Mailbox mailbox = new Mailbox();
    private final MutableSignal<int[]> signal = new MutableSignal<>();
    private int beside;
    private int seenInValue = -1;
    private int seenBeside = -1;

    public QueuedVisibility() {
        Loop lane = Loop.serial(mailbox);
        signal.connect(new SignalObject(lane), ConnectionType.QUEUED, value -> {
            seenInValue = value[0];
            seenBeside = beside;
        });
        lane.execute(() -> {});
    }

    @Actor
    public void emitter() {
        int[] value = new int[1];
        value[0] = 1;
        beside = 1;
        signal.emit(value);
    }

    @Actor
    public void loop(II_Result result) {
        mailbox.run();
        result.r1 = seenInValue;
        result.r2 = seenBeside;
    }
}
