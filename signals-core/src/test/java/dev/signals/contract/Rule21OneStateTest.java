package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.support.Background;
import dev.signals.support.Fixture;
import dev.signals.support.Stall;
import org.junit.jupiter.api.Test;

/** Rule 21: each run sees one state, and nobody waits for it. */
class Rule21OneStateTest extends Fixture {
    private final MutableProperty<Integer> a = new MutableProperty<>(0);
    private final MutableProperty<Integer> b = new MutableProperty<>(0);

    /** Reads {@code a}, stops there while the test writes, and then reads the second property. */
    private void readAround(Property<Integer> second, Runnable writes) {
        Stall stall = stall();
        Property<String> pair = computed(() -> {
            int first = a.get();
            if (first == 0) {
                stall.hold();
            }
            return first + "," + second.get();
        });
        Background reader = spawn(() -> log.add(pair.get()));
        stall.reached();
        writes.run();
        log.add(pair.get());
        stall.release();
        reader.join();
        log.add(pair.get());
    }

    @Test
    void aRunDoesNotSeeABatchThatComesBetweenItsReads() {
        readAround(
                b,
                () -> batch(() -> {
                    a.set(1);
                    b.set(1);
                }));
        assertThat(log).containsExactly("1,1", "0,0", "1,1");
    }

    @Test
    void norALaterSetOfAPropertyThatNoFunctionHadRead() {
        readAround(b, () -> {
            a.set(1);
            b.set(1);
            b.set(2);
        });
        assertThat(log).containsExactly("1,2", "0,0", "1,2");
    }

    @Test
    void norTheNewerResultOfAnotherComputed() {
        Property<Integer> tenfold = a.map(value -> value * 10);
        tenfold.observe(got::add);
        readAround(tenfold, () -> a.set(1));
        assertThat(log).containsExactly("1,10", "0,0", "1,10");
        assertThat(got).containsExactly(0, 10);
    }

    @Test
    void anEffectSeesItsMomentAndItsOwnSets() {
        MutableProperty<Integer> own = new MutableProperty<>(0);
        Property<Integer> sum = computed(() -> b.get() + own.get());
        Stall stall = stall();
        Background runner = spawn(() -> effect(() -> {
            int first = a.get();
            stall.hold();
            own.set(100);
            log.add(first + "," + b.get() + "," + sum.get());
        }));
        stall.reached();
        a.set(1);
        b.set(1);
        stall.release();
        runner.join();
        b.set(2);
        assertThat(log).containsExactly("0,0,100", "1,1,101", "1,2,102");
    }

    @Test
    void racingTransfersNeverShowATornTotal() {
        Property<Integer> left = a.map(value -> value);
        Property<Integer> total = computed(() -> left.get() + b.get());
        total.observe(got::add);
        effect(() -> assertThat(a.get() + b.get()).isZero());
        race(
                3,
                id -> range(3_000).forEach(i -> {
                    if (id > 0) {
                        batch(() -> {
                            a.update(value -> value + 1);
                            assertThat(left.get()).isPositive();
                            b.update(value -> value - 1);
                        });
                    }
                    assertThat(total.get()).isZero();
                }));
        assertThat(a.get()).isEqualTo(6_000);
        assertThat(got).containsExactly(0);
    }

    @Test
    void equalsRunsUnderNoLock() {
        Stall stall = stall();
        Object slow = new Object() {
            @Override
            public boolean equals(Object other) {
                stall.hold();
                return this == other;
            }

            @Override
            public int hashCode() {
                return 0;
            }
        };
        MutableProperty<Object> held = new MutableProperty<>(slow);
        Background setter = spawn(() -> batch(() -> held.set("new")));
        stall.reached();
        batch(() -> a.set(1));
        assertThat(computed(() -> held.get() == slow && a.get() == 1).get()).isTrue();
        stall.release();
        setter.join();
    }
}
