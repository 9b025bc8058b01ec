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

/** Rule 4, both ways. */
@JCStressTest
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "Each side saw the other's write")
@Outcome(expect = FORBIDDEN, desc = "A write was missed, or the emit returned before its slot had")
@State
public class BlockingVisibility {
    private final Mailbox mailbox = new Mailbox();
    private final MutableSignal<II_Result> signal = new MutableSignal<>();
    private int request;
    private int reply;

    public BlockingVisibility() {
        signal.connect(new SignalObject(Loop.serial(mailbox)), ConnectionType.BLOCKING_QUEUED, result -> {
            result.r1 = request;
            reply = 1;
        });
    }

    @Actor
    public void emitter(II_Result result) {
        request = 1;
        signal.emit(result);
        result.r2 = reply;
    }

    @Actor
    public void loop() {
        while (!mailbox.run()) {
            Thread.yield();
        }
    }
}
