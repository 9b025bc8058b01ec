package dev.signals.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowsTest {
    private final StateList<String> list = new StateList<>(List.of("a1", "b1", "c1", "d1"));
    private final SignalObject here = new SignalObject();

    /** A row's key is its letter. */
    private static Replica<String> follow(SignalObject receiver, Property<List<String>> rows, Replica<String> replica) {
        Rows.observe(receiver, rows, row -> row.charAt(0), replica);
        replica.takeCalls();
        return replica;
    }

    private Replica<String> follow(Property<List<String>> rows) {
        return follow(here, rows, new Replica<>());
    }

    @Test
    void aReorderHashesEachKeyOncePerList() {
        AtomicInteger hashes = new AtomicInteger();
        record Key(int id, AtomicInteger hashes) {
            @Override
            public boolean equals(Object other) {
                return other instanceof Key key && key.id == id;
            }

            @Override
            public int hashCode() {
                hashes.incrementAndGet();
                return id;
            }
        }
        List<Integer> order = new ArrayList<>(IntStream.range(0, 100).boxed().toList());
        MutableProperty<List<Integer>> rows = new MutableProperty<>(List.copyOf(order));
        Replica<Integer> replica = new Replica<>();
        Rows.observe(here, rows, id -> new Key(id, hashes), replica);
        Collections.reverse(order);
        hashes.set(0);

        rows.set(order);

        assertThat(replica.rows).isEqualTo(order);
        assertThat(hashes).hasValue(200);
    }

    @Test
    void eachEditGivesOneCall() {
        Replica<String> replica = follow(list.asProperty());

        list.add("e1");
        list.addAll(1, List.of("x1", "y1"));
        list.set(0, "a2");
        list.set(0, "z1");
        list.move(0, 3);
        list.subList(0, 2).clear();
        list.remove("d1");
        list.clear();

        assertThat(replica.takeCalls())
                .containsExactly(
                        "inserted 4 [e1]",
                        "inserted 1 [x1, y1]",
                        "replaced 0 a2",
                        "replaced 0 z1",
                        "moved 0 3",
                        "removed 0 2",
                        "removed 3 1",
                        "removed 0 4");
    }

    @Test
    void aSlowLoopIsToldTheNetEffect() {
        ManualLoop loop = new ManualLoop();
        Replica<String> replica = follow(new SignalObject(loop), list.asProperty(), new Replica<>());
        loop.runUntilIdle();
        assertThat(replica.takeCalls()).containsExactly("inserted 0 [a1, b1, c1, d1]");

        list.add("e1");
        list.add("f1");
        list.add(0, "x1");
        list.remove("x1");
        list.set(1, "z1");
        loop.runUntilIdle();

        assertThat(replica.takeCalls()).containsExactly("replaced 1 z1", "inserted 4 [e1, f1]");
    }

    @Test
    void aDerivedListMovesAsFewRowsAsPossible() {
        MutableProperty<String> hidden = new MutableProperty<>("");
        Replica<String> replica = follow(Property.computed(() -> list.stream()
                .filter(row -> !row.equals(hidden.get()))
                .sorted(Comparator.comparing(row -> row.charAt(1)))
                .toList()));

        list.set(0, "a2");
        assertThat(replica.takeCalls()).containsExactly("moved 0 3", "replaced 3 a2");
        hidden.set("c1");
        assertThat(replica.takeCalls()).containsExactly("removed 1 1");
        hidden.set("b1");
        assertThat(replica.takeCalls()).containsExactly("removed 0 1", "inserted 0 [c1]");
    }

    @Test
    void theWorkForAStateListDependsOnTheEditsAndNotOnTheRows() {
        StateList<Integer> large =
                new StateList<>(IntStream.range(0, 20_000).boxed().toList());
        AtomicInteger keys = new AtomicInteger();
        ManualLoop loop = new ManualLoop();
        Replica<Integer> replica = new Replica<>();
        Rows.observe(
                new SignalObject(loop), large.asProperty(), row -> keys.incrementAndGet() > 0 ? row : null, replica);
        for (int round = 0; round < 20; round++) {
            loop.runUntilIdle();
            keys.set(0);
            for (int i = 0; i < 100; i++) {
                large.move(i * 7, 19_999 - i * 11);
            }
            loop.runUntilIdle();
            assertThat(keys.get()).isLessThanOrEqualTo(200);
        }
        assertThat(replica.rows).isEqualTo(large);
    }

    @Test
    void aDuplicateKeyIsNamedAndTheListenerCatchesUpLater() {
        Replica<String> replica = follow(list.asProperty());

        assertThatIllegalArgumentException().isThrownBy(() -> list.add("b2")).withMessageContaining("key 'b'");
        assertThatIllegalArgumentException().isThrownBy(() -> list.add("e1")).withMessageContaining("key 'b'");
        assertThat(replica.takeCalls()).isEmpty();
        list.remove("b1");

        assertThat(replica.rows).containsExactly("a1", "c1", "d1", "b2", "e1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> follow(new MutableProperty<>(List.of("q1", "r1", "q2"))))
                .withMessageContaining("key 'q'");
    }

    @Test
    void aSwapMayRepeatAKeyOnItsWay() {
        Replica<String> replica = follow(list.asProperty());

        Collections.reverse(list);
        assertThat(replica.rows).containsExactly("d1", "c1", "b1", "a1");
        replica.takeCalls();
        Property.batch(() -> Collections.swap(list, 0, 1));

        assertThat(replica.takeCalls()).singleElement().asString().startsWith("moved");
    }

    @Test
    void aListenerThatThrowsStillGetsTheOtherCalls() {
        Replica<String> replica = follow(here, list.asProperty(), new Replica<>() {
            @Override
            public void removed(int index, int count) {
                super.removed(index, count);
                throw new IllegalStateException("at " + index);
            }
        });

        assertThatIllegalStateException()
                .isThrownBy(() -> list.setAll(List.of("b1", "d1", "e1")))
                .withMessage("at 2")
                .satisfies(failure -> assertThat(failure.getSuppressed()).hasSize(1));

        assertThat(replica.rows).containsExactly("b1", "d1", "e1");
    }

    @Test
    void closingTheReceiverStopsTheCallsAtOnce() {
        Replica<String> replica = follow(here, list.asProperty(), new Replica<>() {
            @Override
            public void removed(int index, int count) {
                super.removed(index, count);
                here.close();
            }
        });

        list.setAll(List.of("b1", "d1", "e1"));

        assertThat(replica.takeCalls()).containsExactly("removed 2 1");
    }

    @Test
    void aListenerMayEditTheList() {
        Replica<String> replica = follow(here, list.asProperty(), new Replica<>() {
            @Override
            public void inserted(int index, List<String> added) {
                super.inserted(index, added);
                if (list.size() > 4) {
                    list.remove(0);
                }
            }
        });

        list.add("e1");

        assertThat(replica.takeCalls()).containsExactly("inserted 4 [e1]", "removed 0 1");
    }

    @Test
    void aBlockedListenerCatchesUp() {
        Replica<String> replica = new Replica<>();
        Connection connection = Rows.observe(here, list.asProperty(), row -> row, replica);

        connection.setBlocked(true);
        list.remove(0);
        assertThat(replica.rows).hasSize(4);
        connection.setBlocked(false);

        assertThat(replica.rows).isEqualTo(list);
    }

    @Test
    void aPropertyMaySwitchBetweenLists() {
        StateList<String> other = new StateList<>(List.of("x1", "b2"));
        MutableProperty<StateList<String>> chosen = new MutableProperty<>(list);
        Replica<String> replica =
                follow(Property.computed(() -> chosen.get().asProperty().get()));

        chosen.set(other);

        assertThat(replica.takeCalls())
                .containsExactly("removed 2 2", "removed 0 1", "inserted 0 [x1]", "replaced 1 b2");
    }

    @Test
    void aLiveListInAPropertyIsFollowed() {
        Replica<String> replica = follow(Property.computed(() -> list.subList(0, 2)));

        list.remove(0);

        assertThat(replica.rows).containsExactly("b1", "c1");
    }

    @Test
    void aDerivedListIsComputedOnceForTheEditsThatItsLoopMissed() {
        AtomicInteger runs = new AtomicInteger();
        ManualLoop loop = new ManualLoop();
        Property<List<String>> sorted = Property.computed(() -> {
            runs.incrementAndGet();
            return list.stream().sorted().toList();
        });
        Replica<String> replica = follow(new SignalObject(loop), sorted, new Replica<>());
        loop.runUntilIdle();

        List.of("z1", "y1", "x1").forEach(list::add);
        loop.runUntilIdle();

        assertThat(runs).hasValue(2);
        assertThat(replica.rows).endsWith("x1", "y1", "z1");
    }

    @Test
    void whatAListenerReadsIsNoInput() {
        MutableProperty<Integer> other = new MutableProperty<>(0);
        List<Integer> seen = new ArrayList<>();
        follow(here, list.asProperty(), new Replica<>() {
            @Override
            public void caughtUp() {
                seen.add(other.get());
            }
        });

        other.set(1);
        list.clear();

        assertThat(seen).containsExactly(0, 1);
    }

    @Test
    void anyPropertyOfAMapIsFollowedByKey() {
        MutableProperty<Map<String, Integer>> map = new MutableProperty<>(Map.of("a", 1));
        List<String> calls = new ArrayList<>();
        Rows.observe(here, map, new EntryListener<String, Integer>() {
            @Override
            public void inserted(String key, Integer value) {
                calls.add("inserted " + key + value);
            }

            @Override
            public void removed(String key) {
                calls.add("removed " + key);
            }

            @Override
            public void replaced(String key, Integer value) {
                calls.add("replaced " + key + value);
            }
        });

        map.set(Map.of("a", 1, "b", 1));
        map.set(Map.of("b", 2));

        assertThat(calls).containsExactly("inserted a1", "inserted b1", "removed a", "replaced b2");
    }
}
