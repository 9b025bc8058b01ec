package dev.signals.collections;

import static dev.signals.collections.Races.overtake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.Property;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

class StateListTest {
    private final StateList<String> list = new StateList<>(List.of("a", "b", "c"));

    @Test
    void readsAreTrackedAndABatchNotifiesOnce() {
        List<String> seen = new ArrayList<>();
        Property.effect(() -> seen.add(String.join("", list)));

        Property.batch(() -> {
            list.add("d");
            list.remove(0);
            assertThat(list).containsExactly("b", "c", "d");
            Races.onNewThread(() -> assertThat(list).containsExactly("a", "b", "c"))
                    .join();
        });

        assertThat(seen).containsExactly("abc", "bcd");
    }

    @Test
    void anEditIsNoInputOfTheEffectThatMakesIt() {
        Property.effect(() -> list.add("effect"));

        list.add("d");

        assertThat(list).containsExactly("a", "b", "c", "effect", "d");
    }

    @Test
    void editsThatChangeNothingNotifyNobody() {
        List<List<String>> seen = new ArrayList<>();
        list.asProperty().changed().connect(seen::add);

        list.set(0, "A".toLowerCase(Locale.ROOT));
        list.sort(null);
        list.move(1, 1);
        list.setAll(List.of("a", "b", "c"));
        list.addAll(List.of());
        Property.batch(() -> list.add(1, list.remove(1)));

        assertThat(seen).isEmpty();
    }

    @Test
    void anIteratorKeepsItsSnapshot() {
        Iterator<String> iterator = list.iterator();
        list.clear();

        assertThat(iterator.next()).isEqualTo("a");
        assertThatThrownBy(iterator::remove).hasMessageContaining("removeIf");
    }

    @Test
    void aBadIndexThrowsAsArrayListDoes() {
        List<Consumer<List<String>>> mistakes = List.of(
                rows -> rows.get(3),
                rows -> rows.get(-1),
                rows -> rows.set(3, "x"),
                rows -> rows.remove(3),
                rows -> rows.add(4, "x"),
                rows -> rows.add(-1, "x"),
                rows -> rows.addAll(4, List.of()),
                rows -> rows.subList(-1, 2),
                rows -> rows.subList(0, 4),
                rows -> rows.subList(2, 1));
        for (Consumer<List<String>> mistake : mistakes) {
            Throwable expected = catchThrowable(() -> mistake.accept(new ArrayList<>(list)));
            assertThatThrownBy(() -> mistake.accept(list))
                    .hasSameClassAs(expected)
                    .hasMessage(expected.getMessage());
        }
        assertThatThrownBy(() -> list.move(0, 3)).hasMessage("Index 3 out of bounds for length 3");
        assertThat(list).containsExactly("a", "b", "c");
    }

    @Test
    void aFunctionThatThrowsLeavesTheListAsItWas() {
        List<Runnable> edits = List.of(
                () -> list.removeIf(row -> !failOnC(row).isEmpty()),
                () -> list.replaceAll(row -> failOnC(row) + "!"),
                () -> list.sort((a, b) -> failOnC(b).compareTo(failOnC(a))));
        for (Runnable edit : edits) {
            assertThatThrownBy(edit::run).hasMessage("c");
            assertThatThrownBy(() -> Property.batch(edit)).hasMessage("c");
        }
        assertThat(list).containsExactly("a", "b", "c");
    }

    private static String failOnC(String row) {
        if (row.equals("c")) {
            throw new IllegalArgumentException(row);
        }
        return row;
    }

    @Test
    void aFunctionMayNotEditItsOwnList() {
        assertThatIllegalStateException()
                .isThrownBy(() -> list.removeIf(list::add))
                .withMessageContaining("make the edit outside it");
        assertThat(list).containsExactly("a", "b", "c");
    }

    @Test
    void racingThreadsEachRemoveAnotherRow() {
        StateList<Integer> numbers = new StateList<>();
        ConcurrentLinkedQueue<Integer> taken = new ConcurrentLinkedQueue<>();

        Races.onThreads(
                        4,
                        thread -> IntStream.range(0, 2000).forEach(i -> {
                            numbers.add(thread * 2000 + i);
                            taken.add(numbers.remove(0));
                        }))
                .join();

        assertThat(taken.stream().sorted().toList())
                .isEqualTo(IntStream.range(0, 8000).boxed().toList());
    }

    @Test
    void anOvertakenBatchEditsTheRowsThatItSaw() {
        overtake(
                () -> {
                    assertThat(list.remove(0)).isEqualTo("a");
                    list.set(0, "B");
                    list.add(1, "new");
                    list.set(1, "NEW");
                    list.add("end");
                    list.move(3, 1);
                },
                () -> list.addAll(0, List.of("x", "y")));

        assertThat(list).containsExactly("x", "y", "B", "end", "NEW", "c");
    }

    @Test
    void anOvertakenBatchPassesOverRowsThatAreGone() {
        overtake(
                () -> {
                    list.set(2, "C");
                    list.remove(1);
                    list.add(2, "new");
                },
                () -> list.subList(1, 3).clear());

        assertThat(list).containsExactly("a", "new");
    }

    @Test
    void anOvertakenSetWins() {
        overtake(() -> list.set(1, "ours"), () -> list.set(1, "theirs"));

        assertThat(list).containsExactly("a", "ours", "c");
    }

    @Test
    void anOvertakenSublistSparesRowsThatItNeverHad() {
        overtake(() -> list.subList(0, 2).clear(), () -> list.add(1, "x"));

        assertThat(list).containsExactly("x", "c");
    }

    @Test
    void anOvertakenBatchUsesItsArgumentsAsTheyWere() {
        overtake(
                () -> {
                    List<String> buffer = new ArrayList<>(List.of("d"));
                    list.addAll(buffer);
                    buffer.set(0, "a");
                    list.removeAll(buffer);
                    buffer.clear();
                },
                () -> list.add("x"));

        assertThat(list).containsExactly("b", "c", "x", "d");
    }

    @Test
    void aSublistOfAShrunkListSaysSo() {
        List<String> tail = list.subList(1, 3);
        list.remove(0);

        assertThatThrownBy(tail::clear).isInstanceOf(ConcurrentModificationException.class);
        assertThat(list).containsExactly("b", "c");
    }

    @Test
    void editsLeaveNoRowsAndFewRecordsBehind() {
        StateList<Object> rows = new StateList<>();
        for (int i = 0; i < 5000; i++) {
            rows.add(new BitSet());
            rows.remove(0);
        }

        GraphLayout reachable = GraphLayout.parseInstance(rows.store.state.get());
        assertThat(reachable.getClasses()).doesNotContain(BitSet.class);
        assertThat(reachable.totalCount()).isLessThan(100);
    }
}
