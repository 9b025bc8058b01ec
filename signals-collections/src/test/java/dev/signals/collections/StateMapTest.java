package dev.signals.collections;

import static dev.signals.collections.Races.overtake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.Property;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StateMapTest {
    private final StateMap<String, Integer> map = new StateMap<>();

    private List<Integer> watch(String key) {
        List<Integer> seen = new ArrayList<>();
        Property.effect(() -> seen.add(map.get(key)));
        return seen;
    }

    private void addMany() {
        IntStream.range(0, 1000).forEach(i -> map.put("key" + i, i));
    }

    @Test
    void aReadDependsOnItsKeyAlone() {
        List<Integer> seen = watch("a");
        List<Boolean> present = new ArrayList<>();
        Property.effect(() -> present.add(map.containsKey("a")));

        map.put("a", 1);
        addMany();
        System.gc(); // Only the map keeps the effects alive.
        map.put("a", 2);
        map.put("a", 2);
        map.values().removeIf(value -> value > 500);
        map.clear();

        assertThat(seen).containsExactly(null, 1, 2, null);
        assertThat(present).containsExactly(false, true, false);
    }

    @Test
    void anEditChecksFewOfTheOtherReaders() {
        AtomicInteger hashes = new AtomicInteger();
        record Key(int number, AtomicInteger hashes) {
            @Override
            public boolean equals(Object other) {
                return other instanceof Key key && key.number == number;
            }

            @Override
            public int hashCode() {
                hashes.incrementAndGet();
                return number;
            }
        }
        StateMap<Key, Integer> large = new StateMap<>();
        for (int i = 0; i < 5000; i++) {
            Key key = new Key(i, hashes);
            large.put(key, 0);
            Property.effect(() -> large.get(key));
        }
        hashes.set(0);

        large.put(new Key(7, hashes), 1);

        assertThat(hashes.get()).isLessThan(60);
    }

    @Test
    void aKeyThatNobodyWatchesIsReleased() {
        StateMap<Object, Integer> objects = new StateMap<>(Map.of("stays", 1));
        List<WeakReference<Object>> keys = List.of(watchOnce(objects, false), watchOnce(objects, true));

        for (int attempt = 0; attempt < 20 && keys.stream().anyMatch(key -> key.get() != null); attempt++) {
            System.gc();
        }

        assertThat(keys).allMatch(key -> key.get() == null);
        assertThat(objects).hasSize(1);
    }

    private static WeakReference<Object> watchOnce(StateMap<Object, Integer> objects, boolean put) {
        Object key = new Object();
        try (Connection ignored = Property.effect(() -> objects.get(key))) {
            if (put) {
                objects.put(key, 1);
                objects.remove(key);
            }
        }
        return new WeakReference<>(key);
    }

    @Test
    void keysThatChangeTogetherAreSeenTogether() {
        map.putAll(Map.of("a", 0, "b", 0));
        Property<Integer> sum = Property.computed(() -> map.get("a") + map.get("b"));

        Races.onThreads(
                        4,
                        thread -> IntStream.range(0, 3000).forEach(i -> {
                            if (thread < 2) {
                                Property.batch(() -> {
                                    map.merge("a", 1, Integer::sum);
                                    map.merge("b", -1, Integer::sum);
                                });
                            } else {
                                assertThat(sum.get()).isZero();
                            }
                        }))
                .join();

        assertThat(map).isEqualTo(Map.of("a", 6000, "b", -6000));
    }

    @Test
    void ofRacingThreadsOnlyOneIsToldThatItWasFirst() {
        AtomicInteger firsts = new AtomicInteger();

        Races.onThreads(
                        4,
                        thread -> IntStream.range(0, 2000).forEach(i -> {
                            if (map.putIfAbsent("key" + i, thread) == null) {
                                firsts.incrementAndGet();
                            }
                        }))
                .join();

        assertThat(firsts).hasValue(2000);
    }

    @Test
    void anOvertakenBatchNotifiesAReaderThatCameMeanwhile() {
        List<List<Integer>> seen = new ArrayList<>();

        overtake(() -> map.computeIfPresent("a", (key, value) -> value + 1), () -> {
            addMany();
            map.put("a", 1);
            seen.add(watch("a"));
        });
        overtake(map::clear, () -> {
            map.put("b", 1);
            seen.add(watch("b"));
        });

        assertThat(seen.get(0)).containsExactly(1, 2, null);
        assertThat(seen.get(1)).containsExactly(1, null);
    }

    @Test
    void anEffectMayEditTheKeyThatItReads() {
        Property.effect(() -> {
            if (map.get("a") == null) {
                map.put("a", 0);
            }
            map.putIfAbsent("a", 5);
        });

        map.remove("a");

        assertThat(map).isEqualTo(Map.of("a", 0));
    }

    @Test
    void aFunctionThatThrowsLeavesTheMapAsItWas() {
        map.put("a", 1);
        map.put("b", 0);

        assertThatThrownBy(() -> map.replaceAll((key, value) -> 7 / value)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> map.values().removeIf(value -> 7 / value > 0)).isInstanceOf(ArithmeticException.class);
        assertThatIllegalStateException()
                .isThrownBy(() -> map.computeIfAbsent("c", key -> map.put("d", 1)))
                .withMessageContaining("make the edit outside it");

        assertThat(map).isEqualTo(Map.of("a", 1, "b", 0));
    }
}
