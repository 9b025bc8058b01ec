package dev.signals.meta;

import static dev.signals.Property.computed;
import static dev.signals.Property.effect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import org.junit.jupiter.api.Test;

/** Computeds by name, and in snapshots. */
class DerivedStateMetaTest {
    static class Cart extends SignalObject {
        final MutableProperty<Integer> price = new MutableProperty<>(this, 5);
        final MutableProperty<Integer> count = new MutableProperty<>(this, 2);
        final Property<Integer> total = computed(this, () -> price.get() * count.get());
    }

    private final Cart cart = new Cart();

    @Test
    void aComputedIsAReadOnlyPropertyWithAChangeSignal() {
        MetaProperty total = MetaObject.of(cart).properties().stream()
                .filter(property -> property.name().equals("total"))
                .findFirst()
                .orElseThrow();
        assertThat(total.isWritable()).isFalse();
        assertThat(total.notifySignal().name()).isEqualTo("totalChanged");
        MetaObject.writeProperty(cart, "count", 3);
        assertThat(MetaObject.readProperty(cart, "total")).isEqualTo(15);
        assertThatThrownBy(() -> MetaObject.writeProperty(cart, "total", 1)).hasMessageContaining("read-only");
    }

    @Test
    void aSnapshotShowsWhatDependsOnWhatAndRunsNoFunction() {
        assertThat(Snapshot.of(cart).toText()).isEqualTo("Cart\n");

        ManualLoop ui = new ManualLoop("ui");
        SignalObject view = new SignalObject(ui);
        cart.total.map(String::valueOf).observe(view, text -> {});
        effect(cart.count::get);
        assertThat(Snapshot.of(cart).toText()).isEqualTo("""
                Cart
                  count -> total of Cart [input]
                  count -> a lambda in DerivedStateMetaTest [effect]
                  price -> total of Cart [input]
                  total -> (a computed) of a computed (a lambda in DerivedStateMetaTest) [input]
                a computed (a lambda in DerivedStateMetaTest), outside
                  (a computed) -> a lambda in DerivedStateMetaTest of SignalObject on loop 'ui' [observer]
                """);
        assertThat(Snapshot.of(view).toText())
                .contains("price -> total of Cart [input]", "[observer]")
                .doesNotContain("[effect]");
        assertThat(Snapshot.of(cart).toMermaid()).contains("n0 -->|\"price<br>to total<br>input\"| n0");
    }
}
