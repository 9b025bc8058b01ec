package dev.signals;

import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static dev.signals.support.Sync.until;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.meta.Snapshot;
import dev.signals.support.Fixture;
import dev.signals.support.Garbage;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@link Diagnostics#loops}, and the running slot in snapshots and timeouts. */
class LoopStatusTest extends Fixture {
    /** The list is the whole process's, and may hold what other tests have left. */
    private final String name = UUID.randomUUID().toString();

    private final MutableSignal<Integer> placed = new MutableSignal<>(null, "placed");
    private final Stall stall = stall();

    private List<LoopStatus> listed() {
        return Diagnostics.loops().stream()
                .filter(loop -> loop.name().equals(name))
                .toList();
    }

    private LoopStatus status() {
        assertThat(listed()).hasSize(1);
        return listed().get(0);
    }

    private void charge(int value) {
        stall.hold();
    }

    private SignalObject stuckOn(Loop loop) {
        SignalObject payments = new SignalObject(loop);
        payments.setObjectName("payments");
        placed.connect(payments, QUEUED, this::charge);
        placed.emit(0);
        stall.reached();
        return payments;
    }

    @ParameterizedTest
    @EnumSource(names = {"STARTED", "CURRENT_THREAD", "LOOP_THREAD", "TOOLKIT", "USER_MADE", "POOL_LANE"})
    void aLoopShowsItsBacklogAndItsRunningSlot(LoopKind kind) {
        Loop loop = kind == LoopKind.POOL_LANE ? Loop.serial(name, pool(2)) : open(kind, name);
        stuckOn(loop);
        range(3).forEach(placed::emit);
        assertThat(status().pendingCount()).isEqualTo(3);
        assertThat(status().running())
                .contains("'placed'", "::charge", "'payments'")
                .matches(".* for \\d+ ms");
        until("the time has grown", () -> status().runningTime().compareTo(ofMillis(50)) > 0);
        resume(stall, loop);
        until("it is idle", () -> status().running() == null);
        assertThat(status().pendingCount()).isZero();
        assertThat(status().runningTime()).isZero();
    }

    @Test
    void theTimeIsThatOfThePresentCallAlsoAfterABurst() {
        ManualLoop loop = new ManualLoop(name);
        range(20_000).forEach(i -> loop.execute(() -> {}));
        long[] slowCallEnded = {0};
        loop.execute(() -> {
            until("this call has been slow", () -> status().runningTime().compareTo(ofMillis(500)) > 0);
            slowCallEnded[0] = System.nanoTime();
        });
        loop.execute(() -> assertThat(status().runningTime())
                .isLessThan(ofNanos(System.nanoTime() - slowCallEnded[0]).plusMillis(400)));
        loop.runUntilIdle();
    }

    @Test
    void aNestedRunShowsTheInnerTaskAndThenTheOuterAgain() {
        ManualLoop loop = new ManualLoop(name);
        placed.connect(new SignalObject(loop), value -> {
            loop.execute(() -> log.add(status().running()));
            loop.runUntilIdle();
            log.add(status().running());
        });
        placed.emit(1);
        loop.runUntilIdle();
        assertThat(log.get(0)).startsWith("a task (a lambda in dev.signals.LoopStatusTest)");
        assertThat(log.get(1)).contains("'placed'");
        assertThat(status().running()).isNull();
    }

    @Test
    void endedAndDroppedLoopsAreLeftOut() {
        start(name).close();
        ExecutorService pool = pool(1);
        Loop lane = Loop.serial(name, pool);
        assertThat(listed()).hasSize(1);
        pool.shutdown();
        Garbage.collect(new WeakReference<>(Loop.serial(name, Runnable::run)));
        assertThat(listed()).isEmpty();
        assertThat(lane).hasToString("lane '" + name + "'");
    }

    @Test
    void aNamedLaneHasItsHostsClockAndNeedsAName() {
        ManualLoop host = new ManualLoop();
        assertThat(Loop.serial(name, host).clock()).isSameAs(host.clock());
        assertThatThrownBy(() -> Loop.serial((String) null, host)).hasMessageContaining("name");
    }

    @Test
    void aTimeoutNamesTheSlotThatIsInTheWay() {
        EventLoop host = start(name);
        SignalObject payments = stuckOn(host);
        for (SignalObject waiting : List.of(payments, new SignalObject(Loop.serial(host)))) {
            assertThatThrownBy(() -> waiting.invokeAndWait(ofMillis(5), () -> 1))
                    .hasMessageMatching("Timed out.*" + name + "' has been running .*::charge.* for \\d+ ms");
        }
    }

    @Test
    void aSnapshotNamesTheRunningSlotOnceForEachBusyLoop() {
        EventLoop loop = start(name);
        SignalObject payments = stuckOn(loop);
        SignalObject neighbour = new SignalObject(loop);
        Snapshot busy = Snapshot.of(payments, neighbour);
        assertThat(busy.toText().lines().filter(line -> line.contains("has been running")))
                .singleElement()
                .asString()
                .matches("loop '" + name + "' has been running .*::charge.* for \\d+ ms");
        assertThat(busy.toMermaid()).contains("has been running");
        assertThat(Snapshot.of(neighbour).toText()).contains("::charge");
        stall.release();
        drain(loop);
        until("it is idle", () -> !Snapshot.of(payments).toText().contains("running"));
    }
}
