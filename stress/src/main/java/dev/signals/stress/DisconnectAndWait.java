package dev.signals.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal0;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A direct call races with {@code disconnectAndWait}. The figures are the slot's calls as that returns, and in the end. */
@JCStressTest
@Outcome(
        id = {"0, 0", "1, 1"},
        expect = ACCEPTABLE,
        desc = "The slot never ran, or had finished")
@Outcome(expect = FORBIDDEN, desc = "The slot ran after the wait had ended")
@State
public class DisconnectAndWait {
    private final MutableSignal0 signal = new MutableSignal0();
    private int calls;
    private final Connection connection = signal.connectWith(ConnectOptions.of(ConnectionType.DIRECT), () -> calls++);

    @Actor
    public void emitter() {
        signal.emit();
    }

    @Actor
    public void disconnector(II_Result result) {
        connection.disconnectAndWait();
        result.r1 = calls;
    }

    @Arbiter
    public void afterwards(II_Result result) {
        result.r2 = calls;
    }
}
