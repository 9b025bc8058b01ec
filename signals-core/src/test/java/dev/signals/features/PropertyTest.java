package dev.signals.features;

import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Observable values and their bindings. */
class PropertyTest extends Fixture {
    private final MutableProperty<Integer> a = new MutableProperty<>(0);
    private final MutableProperty<Integer> b = new MutableProperty<>(10);

    @Test
    void notifiesOnlyOnChangeAndAfterIt() {
        MutableProperty<String> property = new MutableProperty<>(null);
        Property<String> face = property;
        face.changed().connect(value -> log.add(value + "=" + face.get()));
        property.set(null);
        property.set("x1");
        property.set("x".concat("1"));
        property.set(null);
        assertThat(log).containsExactly("x1=x1", "null=null");
    }

    @Test
    void updatesAreAtomicAndAnnouncedInOrder() {
        a.changed().connect(got::add);
        race(3, id -> range(1_000).forEach(i -> a.update(value -> value + 1)));
        assertThat(a.get()).isEqualTo(3_000);
        assertThat(got).isSorted().doesNotHaveDuplicates().endsWith(3_000);
    }

    @Test
    void aOneWayBindingFollowsUntilCut() {
        Connection binding = a.bind(b, value -> value * 2);
        assertThat(a.get()).isEqualTo(20);
        b.set(2);
        assertThat(a.get()).isEqualTo(4);
        a.set(5);
        assertThat(b.get()).isEqualTo(2);
        binding.disconnect();
        b.set(3);
        assertThat(a.get()).isEqualTo(5);
    }

    @Test
    void aTwoWayBindingFollowsEitherSideAndAnnouncesOnce() {
        Connection binding = a.bindBothWays(b);
        a.changed().connect(got::add);
        assertThat(a.get()).isEqualTo(10);
        a.set(1);
        assertThat(b.get()).isOne();
        b.set(2);
        binding.disconnect();
        a.set(3);
        b.set(4);
        assertThat(got).containsExactly(1, 2, 3);
        assertThat(b.get()).isEqualTo(4);
    }

    @Test
    void aLossyConversionDoesNotRewriteWhatWasSet() {
        MutableProperty<String> text = new MutableProperty<>("");
        text.bindBothWays(a, String::valueOf, Integer::valueOf);
        text.set("007");
        assertThat(a.get()).isEqualTo(7);
        assertThat(text.get()).isEqualTo("007");
    }

    @Test
    void aCycleThatNeverAgreesStillSettles() {
        MutableProperty<Integer> c = new MutableProperty<>(0);
        b.bind(a, value -> value + 1);
        c.bind(b, value -> value + 1);
        a.bind(c, value -> value + 1);
        a.bind(a, value -> value + 1);
        a.set(100);
        assertThat(List.of(a.get(), b.get(), c.get())).containsExactly(100, 101, 102);
    }

    @Test
    void aMeshOfBindingsSettlesInFewSteps() {
        List<MutableProperty<Integer>> mesh =
                range(14).stream().map(MutableProperty::new).toList();
        for (int i = 0; i < mesh.size(); i++) {
            for (int j = 0; j < i; j++) {
                mesh.get(i).bindBothWays(mesh.get(j));
            }
        }
        mesh.forEach(property -> property.changed().connect(got::add));
        mesh.get(3).set(99);
        assertThat(got).hasSize(14).containsOnly(99);
    }

    @Test
    void aSlotThatCorrectsTheValueWinsOnBothSides() {
        a.bindBothWays(b);
        b.changed().connect(value -> b.set(Math.min(value, 50)));
        a.set(99);
        assertThat(List.of(a.get(), b.get())).containsExactly(50, 50);
    }

    @Test
    void bothSidesAgreeAfterRacingSets() {
        a.bindBothWays(b);
        for (int round = 0; round < 30; round++) {
            race(2, id -> range(500).forEach(i -> (id == 0 ? a : b).set(2 * i + id)));
            assertThat(a.get()).isEqualTo(b.get());
        }
    }

    @Test
    void closingEitherOwnerEndsTheBinding() {
        SignalObject owner = new SignalObject();
        MutableProperty<Integer> owned = new MutableProperty<>(owner, 0);
        Connection both = a.bindBothWays(owned);
        Connection inward = owned.bind(b);
        owner.close();
        a.set(1);
        b.set(2);
        assertThat(owned.get()).isEqualTo(10);
        assertThat(a.changed().connectionCount() + b.changed().connectionCount())
                .isZero();
        assertThat(inward.isConnected()).isFalse();
        assertThat(both.isConnected()).isFalse();
    }

    @Test
    void aFailingConversionLeavesNoBinding() {
        assertThatThrownBy(() -> b.bind(a, value -> 1 / value)).isInstanceOf(ArithmeticException.class);
        assertThat(a.changed().connectionCount()).isZero();
    }
}
