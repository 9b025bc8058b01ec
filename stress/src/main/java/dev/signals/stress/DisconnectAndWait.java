package dev.signals.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal0;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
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
    private static final int LINES = 24;
    private static final int STRIDE = 4096 + 128;

    /** Both actors write it, so each write must first take a cache line from the other core. */
    private static final byte[] CONTENDED = new byte[LINES * STRIDE];

    private final MutableSignal0 signal = new MutableSignal0();
    private final AtomicInteger arrived = new AtomicInteger();
    private int calls;
    private final Connection connection = signal.connectWith(ConnectOptions.of(ConnectionType.DIRECT), () -> calls++);

    @Actor
    public void emitter() {
        meet();
        for (int pauses = ThreadLocalRandom.current().nextInt(32); pauses > 0; pauses--) {
            Thread.onSpinWait();
        }
        // An x86 core makes its writes visible in order. Slow ones ahead of the emit keep its own writes hidden for
        // long enough that a missing fence shows.
        writeSlowly();
        signal.emit();
    }

    @Actor
    public void disconnector(II_Result result) {
        writeSlowly();
        meet();
        connection.disconnectAndWait();
        result.r1 = calls;
    }

    /** The actors differ in speed, and would drift too far apart to race. */
    private void meet() {
        arrived.incrementAndGet();
        for (int tries = 0; arrived.get() < 2 && tries < 10_000; tries++) {
            Thread.onSpinWait();
        }
    }

    private static void writeSlowly() {
        for (int i = 0; i < LINES; i++) {
            CONTENDED[i * STRIDE] = 1;
        }
    }

    @Arbiter
    public void afterwards(II_Result result) {
        result.r2 = calls;
    }
}
