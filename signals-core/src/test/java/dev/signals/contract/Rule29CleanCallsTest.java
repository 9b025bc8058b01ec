package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.Property.onCleanup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.EventLoop;
import dev.signals.loop.LocalLoop;
import dev.signals.support.Fixture;
import dev.signals.testing.ManualLoop;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 29: a queued call is no part of the effect, batch or listener under which a nested loop runs it. */
class Rule29CleanCallsTest extends Fixture {
    private final MutableProperty<Integer> trigger = new MutableProperty<>(0);
    private final MutableProperty<Integer> level = new MutableProperty<>(0);

    /** Runs a call under a modal dialog of the thread's loop. */
    private static void dialog(EventLoop ui, Runnable call) {
        LocalLoop dialog = new LocalLoop();
        ui.execute(call);
        ui.execute(dialog::quit);
        dialog.exec();
    }

    @Test
    void underAnEffectItReadsThePresentAddsNoInputAndNotifiesAtOnce() {
        try (EventLoop ui = EventLoop.forCurrentThread()) {
            Property<Integer> sum = computed(() -> trigger.get() + level.get());
            level.observe(new SignalObject(ui), value -> log.add("shown " + value));
            effect(() -> {
                if (trigger.get() == 0) {
                    spawn(() -> trigger.set(10)).join();
                    dialog(ui, () -> {
                        level.set(1);
                        log.add("read " + sum.get());
                    });
                }
                log.add("effect " + trigger.get());
            });
            level.set(2);
            assertThat(log).containsExactly("shown 0", "shown 1", "read 11", "effect 0", "effect 10", "shown 2");
        }
    }

    @Test
    void underABatchItNeitherSeesNorJoinsIt() {
        try (EventLoop ui = EventLoop.forCurrentThread()) {
            level.observe(got::add);
            batch(() -> {
                trigger.set(1);
                dialog(ui, () -> level.set(10 + trigger.get()));
                assertThat(got).containsExactly(0, 10);
                assertThat(trigger.get() + level.get()).isEqualTo(11);
            });
            assertThat(trigger.get()).isOne();
        }
    }

    @Test
    void underAListenerItsSetReachesThePropertysOtherListeners() {
        try (EventLoop ui = EventLoop.forCurrentThread()) {
            for (Property<Integer> shown : List.of(level, level.map(value -> value))) {
                level.set(0);
                got.clear();
                Slot<Integer> warn = value -> {
                    if (value == 1) {
                        dialog(ui, () -> level.set(2));
                        assertThat(got).containsExactly(0, 2, 2);
                    }
                };
                List<Connection> all = List.of(
                        shown.changed().connect(warn), shown.changed().connect(got::add), shown.observe(got::add));
                level.set(1);
                assertThat(got).containsExactly(0, 2, 2);
                all.forEach(Connection::disconnect);
            }
        }
    }

    @Test
    void itCannotRegisterACleanUpWithTheEffect() {
        ManualLoop loop = new ManualLoop();
        loop.execute(() -> log.add(catchThrowable(() -> onCleanup(() -> {})).getMessage()));
        effect(loop::runUntilIdle);
        assertThat(log).singleElement().asString().contains("works only in");
    }
}
