package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.support.Fixture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Rule 34: a value that lives outside the library is never stale, and is subscribed to only while it is observed. */
class Rule34OutsideValuesTest extends Fixture {
    private final AtomicInteger setting = new AtomicInteger();
    private final AtomicReference<Runnable> listener = new AtomicReference<>();
    private final Property<Integer> outside = Property.from(setting::get, changed -> {
        assertThat(listener.getAndSet(changed)).isNull();
        log.add("start");
        return () -> {
            assertThat(listener.getAndSet(null)).isNotNull();
            log.add("stop");
        };
    });

    private void change(int value) {
        setting.set(value);
        Runnable changed = listener.get();
        if (changed != null) {
            changed.run();
        }
    }

    @Test
    void eachReadAsksTheSourceThoughItHasReportedNothing() {
        Property<Integer> doubled = outside.map(value -> value).map(value -> {
            got.add(value);
            return value * 2;
        });
        assertThat(doubled.get() + doubled.get()).isZero();
        setting.set(1);
        assertThat(doubled.get()).isEqualTo(2);
        assertThat(log).isEmpty();
        doubled.observe(value -> {});
        setting.set(2);
        batch(() -> {
            new MutableProperty<>(0).set(1);
            assertThat(doubled.get()).isEqualTo(4);
            setting.set(3);
            assertThat(doubled.get()).isEqualTo(6);
        });
        assertThat(got).containsExactly(0, 1, 2, 3);
    }

    @Test
    void oneRunSeesOneValue() {
        Property<Integer> copy = outside.map(value -> value);
        assertThat(computed(() -> outside.get() + 0 * setting.incrementAndGet() + copy.get())
                        .get())
                .isZero();
    }

    @Test
    void itIsSubscribedToWhileSomethingObservesItHoweverIndirectly() {
        MutableProperty<Boolean> shown = new MutableProperty<>(true);
        Property<Integer> copy = outside.map(value -> value);
        copy.get();
        Connection connected = copy.changed().connect(got::add);
        assertThat(log).containsExactly("start");
        Connection effect = effect(() -> got.add(shown.get() ? copy.get() : -1));
        change(1);
        connected.disconnect();
        shown.set(false);
        assertThat(log).containsExactly("start", "stop");
        change(2);
        shown.set(true);
        effect.disconnect();
        assertThat(log).containsExactly("start", "stop", "start", "stop");
        assertThat(got).containsExactly(0, 1, 1, -1, 2);
    }

    @Test
    void aChangeDuringTheStartIsNotMissed() {
        Property.from(setting::get, changed -> {
                    setting.set(5);
                    return () -> {};
                })
                .observe(got::add);
        assertThat(got).containsExactly(0, 5);
    }

    @Test
    void aReportInsideABatchWaitsForItsEnd() {
        MutableProperty<Integer> own = new MutableProperty<>(0);
        computed(() -> outside.get() + own.get()).observe(got::add);
        batch(() -> {
            change(1);
            own.set(10);
        });
        assertThat(got).containsExactly(0, 11);
    }

    @Test
    void aStartThatFailsLeavesNoObserver() {
        Property<Integer> refusing = Property.from(setting::get, changed -> null);
        assertThatThrownBy(() -> refusing.observe(got::add)).hasMessageContaining("the result of subscribe");
        assertThat(refusing.changed().connectionCount()).isZero();
    }

    @Test
    void startsAndStopsAlternateAndNothingIsMissedInARace() {
        race(
                3,
                id -> range(1_000).forEach(i -> {
                    if (id == 0) {
                        change(i);
                    } else {
                        outside.map(value -> value).observe(value -> {}).disconnect();
                    }
                }));
        assertThat(listener.get()).isNull();
        AtomicInteger shown = new AtomicInteger();
        race(2, id -> {
            if (id == 0) {
                range(1_000).forEach(i -> change(i + 1_000));
            } else {
                outside.observe(shown::set);
            }
        });
        assertThat(shown).hasValue(1_999);
    }
}
