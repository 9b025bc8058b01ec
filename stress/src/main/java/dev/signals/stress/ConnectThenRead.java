package dev.signals.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.signals.MutableSignal0;
import dev.signals.engine.connections.Link;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A listener connects and then reads a value, while another thread changes the value and then emits. */
@JCStressTest
@Outcome(
        id = {"1, 0", "0, 1", "1, 1"},
        expect = ACCEPTABLE,
        desc = "The listener read the change, or was called")
@Outcome(expect = FORBIDDEN, desc = "The listener missed the change")
@State
public class ConnectThenRead {
    private final MutableSignal0 changed = new MutableSignal0();
    private volatile int value;
    private int calls;
    final int hash;

    public ConnectThenRead() {
        // On x86, leaving a monitor acts as a fence and would hide a missing one, unless the monitor has been inflated
        // as contention does. On JDK 17, asking for the hash of a locked object inflates it too.
        Object list = Objects.requireNonNull(((Link) changed.connect(() -> {})).list());
        synchronized (list) {
            hash = System.identityHashCode(list);
        }
    }

    @Actor
    public void listener(II_Result result) {
        changed.connect(() -> calls++);
        result.r1 = value;
    }

    @Actor
    public void writer() {
        value = 1;
        changed.emit();
    }

    @Arbiter
    public void afterwards(II_Result result) {
        result.r2 = calls;
    }
}
