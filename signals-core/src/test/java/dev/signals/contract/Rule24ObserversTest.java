package dev.signals.contract;

import static dev.signals.Property.effect;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** Rule 24: observers and effects end on the final state. */
class Rule24ObserversTest extends Fixture {
    private final MutableProperty<Integer> level = new MutableProperty<>(0);
    private final ManualLoop ui = new ManualLoop();
    private final SignalObject view = new SignalObject(ui);

    /** Makes an observer of the property, an observer of a computed and an effect, each with a slot of its own. */
    private List<Connection> eachKind(SignalObject receiver, IntFunction<Consumer<Integer>> slots) {
        Property<Integer> same = level.map(value -> value);
        Consumer<Integer> action = slots.apply(2);
        return receiver == null
                ? List.of(
                        level.observe(slots.apply(0)::accept),
                        same.observe(slots.apply(1)::accept),
                        effect(() -> action.accept(level.get())))
                : List.of(
                        level.observe(receiver, slots.apply(0)::accept),
                        same.observe(receiver, slots.apply(1)::accept),
                        effect(receiver, () -> action.accept(level.get())));
    }

    @Test
    void withNoReceiverTheyRunAtOnceAndInsideEachSetUntilDisconnected() {
        List<Connection> all = eachKind(null, kind -> got::add);
        level.set(1);
        level.set(1);
        assertThat(all).allMatch(Connection::disconnect).noneMatch(Connection::isConnected);
        level.set(2);
        assertThat(got).containsExactly(0, 0, 0, 1, 1, 1);
    }

    @Test
    void aCallThatSetsItsOwnInputFinishesBeforeTheNext() {
        for (SignalObject receiver : Arrays.asList(null, view)) {
            for (int only = 0; only < 3; only++) {
                int active = only;
                level.set(0);
                log.clear();
                ui.runInside(() -> eachKind(receiver, kind -> value -> {
                            if (kind == active) {
                                log.add("(" + value);
                                level.set(Math.min(value + 1, 2));
                                log.add(")");
                            }
                        })
                        .forEach(Connection::disconnect));
                assertThat(String.join("", log)).isEqualTo("(0)(1)(2)");
            }
        }
    }

    @EveryLoop
    void racingSettersNeverMakeCallsOverlapOrEndOnAnOldValue(LoopKind loopKind) {
        Loop loop = open(loopKind);
        List<List<Integer>> seen = new ArrayList<>();
        for (SignalObject receiver : Arrays.asList(null, new SignalObject(loop))) {
            eachKind(receiver, kind -> {
                List<Integer> values = new ArrayList<>();
                AtomicBoolean inside = new AtomicBoolean();
                seen.add(values);
                return value -> {
                    assertThat(inside.getAndSet(true)).isFalse();
                    assertThat(receiver == null || loop.isCurrent()).isTrue();
                    values.add(value);
                    inside.set(false);
                };
            });
        }
        race(3, id -> range(500).forEach(i -> level.update(value -> value + 1)));
        drain(loop);
        assertThat(seen)
                .allSatisfy(values ->
                        assertThat(values).isSorted().doesNotHaveDuplicates().endsWith(1_500));
    }

    @Test
    void aSlowReceiverGetsOneCallWithTheLatestValue() {
        eachKind(view, kind -> got::add);
        range(100).forEach(level::set);
        assertThat(got).isEmpty();
        assertThat(ui.runUntilIdle()).isEqualTo(3);
        assertThat(got).containsExactly(99, 99, 99);

        level.set(0);
        level.set(99);
        ui.runUntilIdle();
        assertThat(got).hasSize(3);
    }

    @Test
    void onTheReceiversLoopTheyRunInsideTheSetAndAQueuedCallBringsNothingOlder() {
        eachKind(view, kind -> got::add);
        ui.runUntilIdle();
        got.clear();
        level.set(1);
        ui.runInside(() -> {
            level.set(2);
            assertThat(got).containsExactly(2, 2, 2);
        });
        ui.runUntilIdle();
        assertThat(got).hasSize(3);
    }

    @Test
    void theyFollowTheirReceiverAndEndWithIt() {
        ManualLoop other = new ManualLoop();
        List<Connection> all = eachKind(view, kind -> value -> log.add(value + " " + other.isCurrent()));
        ui.runInside(() -> view.moveTo(other));
        other.runUntilIdle();
        level.set(1);
        view.close();
        other.runUntilIdle();
        assertThat(log).containsExactly("0 true", "0 true", "0 true");
        assertThat(all).noneMatch(Connection::isConnected);
        assertThat(eachKind(view, kind -> got::add)).noneMatch(Connection::isConnected);
        assertThat(level.changed().connectionCount()).isZero();
    }

    @Test
    void theyRecoverWhenTheReceiverMovesOffAClosedLoop() {
        EventLoop closed = start("closed");
        Errors errors = errorsOf(closed);
        SignalObject receiver = new SignalObject(closed);
        eachKind(receiver, kind -> got::add);
        drain(closed);
        stop(closed);
        level.set(1);
        range(3).forEach(i -> assertThat(errors.take().error()).isInstanceOf(DeliveryException.class));
        receiver.moveTo(ui);
        level.set(2);
        ui.runUntilIdle();
        assertThat(got).containsExactly(0, 0, 0, 2, 2, 2);
    }

    @Test
    void aBlockedOneCatchesUpWhenItIsUnblocked() {
        List<Connection> all = eachKind(null, kind -> got::add);
        assertThat(all).noneMatch(each -> each.setBlocked(true)).allMatch(Connection::isBlocked);
        level.set(1);
        level.set(2);
        assertThat(all).allMatch(each -> each.setBlocked(false));
        assertThat(got).containsExactly(0, 0, 0, 2, 2, 2);
    }

    @Test
    void oneMayEndItselfAndOthersDuringItsCall() {
        List<Connection> all = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            int index = i;
            all.add(level.observe(value -> {
                if (value == 1) {
                    got.add(index);
                    all.subList(1, index == 1 ? 4 : 1).forEach(Connection::disconnect);
                }
            }));
        }
        level.set(1);
        assertThat(got).containsExactly(0, 1, 4);
    }

    @Test
    void disconnectAndWaitNeedsAReceiverAndWaitsForItsCall() {
        assertThatThrownBy(level.observe(value -> {})::disconnectAndWait).hasMessageContaining("Give it a receiver");
        Stall stall = stall();
        Connection running = effect(new SignalObject(start("worker")), stall::hold);
        stall.reached();
        Background waiter = spawn(running::disconnectAndWait).parked();
        stall.release();
        waiter.join();
        assertThat(running.isConnected()).isFalse();
    }
}
