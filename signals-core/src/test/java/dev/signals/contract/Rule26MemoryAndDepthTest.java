package dev.signals.contract;

import static dev.signals.Property.batch;
import static dev.signals.Property.effect;
import static dev.signals.support.Sync.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import dev.signals.support.Garbage;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rule 26: what keeps a computed alive, and how deep a graph may be. */
class Rule26MemoryAndDepthTest extends Fixture {
    private final MutableProperty<Integer> source = new MutableProperty<>(0);
    private final Garbage garbage = new Garbage();

    /** A computed whose function alone holds a watched object. */
    private Property<Integer> watched(String name) {
        int[] step = garbage.watch(name, new int[] {1});
        return source.map(value -> value + step[0]);
    }

    @Test
    void aSourceKeepsAComputedOnlyWhileItIsObserved() {
        SignalObject receiver = new SignalObject();
        MutableProperty<Property<Integer>> branch = new MutableProperty<>(watched("in a branch no longer taken"));
        effect(() -> branch.get().get());
        branch.set(source);
        watched("only read").get();
        batch(() -> {
            source.set(1);
            watched("read in a batch").get();
        });
        watched("observed for a closed receiver").observe(receiver, value -> {});
        receiver.close();
        List<Connection> oldHandles = List.of(
                watched("observed").map(value -> value).observe(value -> {}),
                watched("connected").changed().connect(value -> {}),
                effect(watched("read by an effect")::get),
                effect(garbage.watch("a receiver", new SignalObject()), watched("read for a receiver")::get));
        source.map(value -> -value).observe(got::add);
        source.map(value -> value * 10).changed().connect(got::add);
        source.set(2);
        oldHandles.forEach(Connection::disconnect);

        garbage.assertCollected();
        source.set(3);
        assertThat(got).containsExactly(-1, -2, 20, -3, 30);
        assertThat(oldHandles).noneMatch(Connection::isConnected);
    }

    @Test
    void aReceiverOrABoundPropertyKeepsNoDroppedSourceAlive() {
        SignalObject receiver = new SignalObject();
        MutableProperty<Integer> copy = new MutableProperty<>(-1);
        new MutableProperty<>(garbage.watch("the observed value", new Object())).observe(receiver, value -> {});
        copy.bind(new MutableProperty<>(garbage.watch("the bound value", new Object())), value -> 1);
        garbage.assertCollected();
        assertThat(copy.get()).isOne();
        assertThat(receiver.isClosed()).isFalse();
    }

    @Test
    void aChainOfAHundredThousandUpdatesConnectsAndDisconnects() {
        Property<Integer> end = source;
        for (int i = 0; i < 100_000; i++) {
            end = end.map(value -> value + 1);
            end.get();
        }
        source.set(1);
        Connection connection = end.changed().connect(got::add);
        source.set(2);
        connection.disconnect();
        source.set(3);
        assertThat(end.get()).isEqualTo(100_003);
        assertThat(got).containsExactly(100_002);
    }

    @Test
    void aChainTooDeepForItsFirstReadWorksOnceReadInOrder() {
        List<Property<Integer>> chain = new ArrayList<>(List.of(source));
        range(100_000).forEach(i -> chain.add(chain.get(i).map(value -> value + 1)));
        assertThatThrownBy(chain.get(100_000)::get).isInstanceOf(StackOverflowError.class);
        chain.forEach(Property::get);
        assertThat(chain.get(100_000).get()).isEqualTo(100_000);
    }

    @Test
    void longChainsOfEffectsAndObserversSettle() {
        SignalObject receiver = new SignalObject();
        MutableProperty<Integer> end = source;
        for (int i = 0; i < 15_000; i++) {
            MutableProperty<Integer> from = end;
            MutableProperty<Integer> to = new MutableProperty<>(0);
            switch (i / 5_000) {
                case 0 -> from.observe(value -> to.set(value + 1));
                case 1 -> effect(() -> to.set(from.get() + 1));
                default -> effect(receiver, () -> to.set(from.get() + 1));
            }
            end = to;
        }
        source.set(1);
        assertThat(end.get()).isEqualTo(15_001);
    }
}
