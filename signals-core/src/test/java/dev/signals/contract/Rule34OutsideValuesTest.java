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
import java.util.ArrayList;
import java.util.List;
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
    void anObserverMadeByAListenerFollowsTheSourceBeforeThatListenerReturns() {
        new MutableProperty<>(0).observe(unused -> {
            Connection observer = outside.observe(got::add);
            change(1);
            assertThat(got).containsExactly(0, 1);
            observer.disconnect();
        });
        effect(() -> {
            outside.changed().connect(got::add);
            assertThat(log).containsExactly("start", "stop", "start");
        });
    }

    @Test
    void aFailedStartIsRepeatedForTheNextListener() {
        AtomicInteger refusals = new AtomicInteger(2);
        Property<Integer> copy = Property.from(setting::get, changed -> {
                    if (refusals.getAndDecrement() > 0) {
                        throw new IllegalStateException("not yet");
                    }
                    listener.set(changed);
                    return () -> {};
                })
                .map(value -> value);
        MutableProperty<Boolean> shown = new MutableProperty<>(false);
        effect(() -> log.add(shown.get() ? "shows " + copy.get() : "hidden"));
        assertThatThrownBy(() -> shown.set(true)).hasMessage("not yet");
        assertThat(copy.get()).isZero();
        assertThatThrownBy(() -> copy.observe(value -> {})).hasMessage("not yet");
        copy.observe(got::add);
        change(1);
        assertThat(got).containsExactly(0, 1);
        assertThat(log).containsExactly("hidden", "shows 0", "shows 1");
    }

    @Test
    void startingManySourcesAsksEachTwiceEvenIfItReportsAtOnce() {
        AtomicInteger reads = new AtomicInteger();
        List<Property<Integer>> sources = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            AtomicInteger value = new AtomicInteger();
            sources.add(Property.from(() -> value.get() + 0 * reads.incrementAndGet(), changed -> {
                value.set(1);
                changed.run();
                return () -> {};
            }));
        }
        computed(() -> sources.stream().mapToInt(Property::get).sum()).observe(got::add);
        assertThat(got).containsExactly(0, 100);
        assertThat(reads).hasValue(200);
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
