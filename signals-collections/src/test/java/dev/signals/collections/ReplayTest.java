package dev.signals.collections;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random edits, with fixed seeds. Whatever a listener misses, replaying its calls must give the collection. */
class ReplayTest {
    record Item(int id, int value) {}

    private final ManualLoop loop = new ManualLoop();
    private final SignalObject receiver = new SignalObject(loop);

    /** Makes one edit, which depends only on the random numbers and the list's size. No edit changes a row's key. */
    private static void edit(List<Item> list, Random random, IntSupplier ids) {
        int size = list.size();
        int at = random.nextInt(size + 1);
        int row = size == 0 ? 0 : random.nextInt(size);
        int other = size == 0 ? 0 : random.nextInt(size);
        int value = random.nextInt(6);
        int kind = size == 0 ? 0 : random.nextInt(40);
        switch (kind) {
            case 0, 1, 2 ->
                list.addAll(
                        at,
                        IntStream.range(0, value)
                                .mapToObj(i -> new Item(ids.getAsInt(), i))
                                .toList());
            case 3 -> list.removeIf(item -> item.id % 7 == value);
            case 4 -> list.sort(comparing(item -> (item.id * 31 + item.value) % (value + 2)));
            case 5 -> list.replaceAll(item -> item.id % 3 == 0 ? new Item(item.id, value) : item);
            case 6 -> list.subList(at, Math.min(size, at + value)).clear();
            case 7 -> list.subList(0, at).sort(comparing(Item::value));
            case 8 -> list.remove(list.get(row));
            case 9, 10, 11 -> Property.batch(() -> list.add(other, list.remove(row)));
            case 12, 13, 14 -> {
                if (list instanceof StateList<Item> state) {
                    state.move(row, other);
                } else {
                    list.add(other, list.remove(row));
                }
            }
            case 15, 16, 17, 18, 19, 20 -> list.remove(row);
            case 21, 22, 23, 24, 25, 26 ->
                list.replaceAll(item -> item.id % size == row ? new Item(item.id, value) : item);
            case 27, 28, 29 -> list.add(new Item(ids.getAsInt(), value));
            default -> list.add(at, new Item(ids.getAsInt(), value));
        }
    }

    private static Property<List<Item>> filteredAndSorted(List<Item> list, Property<Integer> hidden) {
        return Property.computed(() -> list.stream()
                .filter(item -> item.value != hidden.get())
                .sorted(comparing(Item::value))
                .toList());
    }

    private Replica<Item> follow(Property<List<Item>> property) {
        Replica<Item> replica = new Replica<>();
        Rows.observe(receiver, property, Item::id, replica);
        return replica;
    }

    private static void assertCaughtUp(Replica<Item> replica, List<Item> expected, int seed) {
        assertThat(replica.rows).as("seed %d", seed).isEqualTo(expected);
        List<Integer> removed = replica.removed.stream().map(Item::id).toList();
        assertThat(replica.inserted).as("seed %d", seed).noneMatch(item -> removed.contains(item.id));
        replica.takeCalls();
    }

    @Test
    void aListAndItsListenersAgreeWithAnArrayList() {
        for (int seed = 0; seed < 120; seed++) {
            Random random = new Random(seed);
            StateList<Item> list = new StateList<>();
            List<Item> model = new ArrayList<>();
            AtomicInteger listIds = new AtomicInteger();
            AtomicInteger modelIds = new AtomicInteger();
            MutableProperty<Integer> hidden = new MutableProperty<>(0);
            Property<List<Item>> derived = filteredAndSorted(list, hidden);
            Replica<Item> replica = follow(list.asProperty());
            Replica<Item> derivedReplica = follow(derived);
            for (int round = 0; round < 25; round++) {
                List<Item> before = list.asProperty().get();
                List<Item> modelBefore = List.copyOf(model);
                for (int missed = round % 8 == 7 ? 80 : 1 + random.nextInt(1 + seed % 9); missed > 0; missed--) {
                    long step = random.nextLong();
                    edit(list, new Random(step), listIds::incrementAndGet);
                    edit(model, new Random(step), modelIds::incrementAndGet);
                }
                if (random.nextInt(20) == 0) {
                    Collections.shuffle(model, random);
                    list.setAll(model);
                }
                hidden.set(random.nextInt(6));
                loop.runUntilIdle();

                assertThat(before).isEqualTo(modelBefore);
                assertCaughtUp(replica, model, seed);
                assertCaughtUp(derivedReplica, derived.get(), seed);
            }
        }
    }

    @Test
    void snapshotsOfRepeatedRowsAreEqualExactlyWhenTheirCopiesAre() {
        Random random = new Random(1);
        StateList<Integer> list = new StateList<>(List.of(0, 0, 0, 0, 0, 0));
        List<List<Integer>> snapshots = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            Property.batch(() -> {
                list.remove(random.nextInt(6));
                list.add(random.nextInt(6), random.nextInt(4) / 3);
            });
            List<Integer> now = list.asProperty().get();
            assertThat(List.copyOf(now)).isEqualTo(List.copyOf(list));
            snapshots.add(now);
            for (List<Integer> old : snapshots.subList(Math.max(0, step - 6), step)) {
                boolean same = List.copyOf(old).equals(List.copyOf(now));
                assertThat(List.of(old.equals(now), now.equals(old))).containsOnly(same);
            }
        }
    }

    @Test
    void listenersEndWithTheListWhenWritersRace() {
        for (int seed = 0; seed < 12; seed++) {
            int base = 10 * seed;
            StateList<Item> list = new StateList<>();
            AtomicInteger ids = new AtomicInteger();
            Property<List<Item>> derived = filteredAndSorted(list, new MutableProperty<>(0));
            Replica<Item> replica = follow(list.asProperty());
            Replica<Item> derivedReplica = follow(derived);
            Replica<Item> direct = new Replica<>();
            Rows.observe(new SignalObject(), list.asProperty(), Item::id, direct);

            CompletableFuture<Void> writers = Races.onThreads(3, writer -> {
                Random random = new Random(base + writer);
                for (int step = 0; step < 300; step++) {
                    Runnable edits = () -> editWhileRacing(list, random, ids);
                    if (random.nextBoolean()) {
                        edits.run();
                    } else {
                        Property.batch(() -> IntStream.range(0, 3).forEach(i -> edits.run()));
                    }
                }
            });
            while (!writers.isDone()) {
                loop.runUntilIdle();
                Thread.yield();
            }
            writers.join();
            loop.runUntilIdle();

            assertThat(list).extracting(Item::id).doesNotHaveDuplicates();
            assertThat(replica.rows).isEqualTo(list);
            assertThat(direct.rows).isEqualTo(list);
            assertThat(derivedReplica.rows).isEqualTo(derived.get());
        }
    }

    private static void editWhileRacing(StateList<Item> list, Random random, AtomicInteger ids) {
        int index = random.nextInt(list.size() + 1);
        int value = random.nextInt(6);
        try {
            switch (random.nextInt(8)) {
                case 0 -> list.remove(index);
                case 1 -> list.move(index, value);
                case 2 -> list.set(index, new Item(ids.incrementAndGet(), value));
                case 3 -> list.removeIf(item -> item.id % 17 == value);
                case 4 -> list.sort(comparing(item -> item.id % (value + 1)));
                case 5 -> list.add(new Item(ids.incrementAndGet(), value));
                default -> list.add(index, new Item(ids.incrementAndGet(), value));
            }
        } catch (IndexOutOfBoundsException expected) {
            // The index may be the size, and another writer may have shortened the list.
        }
    }

    @Test
    void aMapItsListenerAndTheReadersOfItsKeysAgreeWithALinkedHashMap() {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            StateMap<Integer, Integer> map = new StateMap<>();
            Map<Integer, Integer> model = new LinkedHashMap<>();
            Map<Integer, Integer> replica = replicaOf(map.asProperty());
            int keys = 4 + seed;
            Map<Integer, Integer> read = readersOf(map, keys);
            for (int round = 0; round < 30; round++) {
                for (int missed = round % 8 == 7 ? 150 : 1 + random.nextInt(6); missed > 0; missed--) {
                    long step = random.nextLong();
                    edit(map, new Random(step), keys);
                    edit(model, new Random(step), keys);
                }
                loop.runUntilIdle();

                assertThat(List.copyOf(map.entrySet())).as("seed %d", seed).isEqualTo(List.copyOf(model.entrySet()));
                assertThat(replica).as("seed %d", seed).isEqualTo(model);
                assertThat(read).as("seed %d", seed).isEqualTo(model);
            }
        }
    }

    @Test
    void listenersEndWithTheMapWhenWritersRace() {
        for (int seed = 0; seed < 12; seed++) {
            int base = 10 * seed;
            StateMap<Integer, Integer> map = new StateMap<>();
            Map<Integer, Integer> replica = replicaOf(map.asProperty());
            CompletableFuture<Void> writers = Races.onThreads(3, writer -> {
                Random random = new Random(base + writer);
                for (int step = 0; step < 400; step++) {
                    Property.batch(() -> IntStream.range(0, 2).forEach(i -> edit(map, random, 40)));
                }
            });
            Map<Integer, Integer> read = readersOf(map, 40);
            while (!writers.isDone()) {
                loop.runUntilIdle();
                Thread.yield();
            }
            writers.join();
            loop.runUntilIdle();

            assertThat(replica).isEqualTo(map);
            assertThat(read).isEqualTo(map);
        }
    }

    private static void edit(Map<Integer, Integer> map, Random random, int keys) {
        int key = random.nextInt(keys);
        int value = random.nextInt(4);
        switch (random.nextInt(60)) {
            case 0 -> map.clear();
            case 1 -> map.values().removeIf(present -> present == value);
            case 2 -> map.replaceAll((unused, present) -> (present + value) % 4);
            case 3, 4, 5 -> map.putAll(Map.of(key, value));
            case 6, 7, 8, 9, 10, 11 -> map.merge(key, value, Integer::sum);
            case 12, 13, 14, 15 -> map.putIfAbsent(key, value);
            default -> map.compute(key, (unused, present) -> value == 0 ? null : value);
        }
    }

    /** What one effect for each key last read. */
    private Map<Integer, Integer> readersOf(StateMap<Integer, Integer> map, int keys) {
        Map<Integer, Integer> read = new HashMap<>();
        IntStream.range(0, keys)
                .forEach(key -> Property.effect(receiver, () -> read.compute(key, (unused, old) -> map.get(key))));
        return read;
    }

    private Map<Integer, Integer> replicaOf(Property<Map<Integer, Integer>> property) {
        Map<Integer, Integer> replica = new HashMap<>();
        Rows.observe(receiver, property, new EntryListener<>() {
            @Override
            public void inserted(Integer key, Integer value) {
                assertThat(replica.put(key, value)).isNull();
            }

            @Override
            public void removed(Integer key) {
                assertThat(replica.remove(key)).isNotNull();
            }

            @Override
            public void replaced(Integer key, Integer value) {
                assertThat(replica.put(key, value)).isNotNull().isNotEqualTo(value);
            }
        });
        return replica;
    }
}
