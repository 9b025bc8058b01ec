package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.DIRECT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.support.Fixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which slots {@code unique()} and {@code disconnect(slot)} take for the same. */
class SlotIdentityTest extends Fixture {
    private final MutableSignal<String> signal = new MutableSignal<>();
    private final SignalObject receiver = new SignalObject();

    private boolean areSame(Slot<? super String> first, Slot<? super String> second) {
        signal.connect(receiver, first);
        boolean refused = !signal.connect(receiver, as(AUTO).unique(), second).isConnected();
        signal.disconnect(second);
        assertThat(signal.connectionCount()).as("disconnect agrees with unique").isEqualTo(refused ? 0 : 1);
        signal.disconnectAll();
        return refused;
    }

    private static class Base {
        void show(String text) {}

        void other(String text) {}

        private void hidden(String text) {}

        static void shared(String text) {}
    }

    private static final class Derived extends Base {
        @Override
        void show(String text) {}

        private void hidden(String text) {}
    }

    @Test
    void theMethodAndTheObjectMustBothMatch() {
        Base one = new Base();
        assertThat(areSame(one::show, one::show)).isTrue();
        assertThat(areSame(Base::shared, Base::shared)).isTrue();
        assertThat(areSame(one::show, one::other)).isFalse();
        assertThat(areSame(one::show, new Base()::show)).isFalse();
    }

    @Test
    void equalObjectsAreNotTheSameObject() {
        assertThat(areSame(new ArrayList<String>()::add, new ArrayList<String>()::add))
                .isFalse();
    }

    @Test
    void aMethodIsTheSameThroughAnyOfItsObjectsTypes() {
        Derived derived = new Derived();
        Base base = derived;
        assertThat(areSame(base::show, derived::show)).isTrue();
        assertThat(areSame(base::hidden, derived::hidden)).isFalse();

        ArrayList<String> list = new ArrayList<>();
        List<String> face = list;
        assertThat(areSame(list::add, face::add)).isTrue();
    }

    @Test
    void aLambdaIsTheSameOnlyAsItself() {
        Slot<String> kept = text -> log.add(text);
        assertThat(areSame(kept, kept)).isTrue();
        assertThat(areSame(kept, text -> log.add(text + "!"))).isFalse();
    }

    private record Tagged(String tag) implements Slot<String> {
        @Override
        public void accept(String text) {}
    }

    @Test
    void aSlotOfAClassGoesByEquals() {
        assertThat(areSame(new Tagged("a"), new Tagged("a"))).isTrue();
        assertThat(areSame(new Tagged("a"), new Tagged("b"))).isFalse();
    }

    @Test
    void aShorterSlotKeepsItsIdentity() {
        assertThat(areSame(Slot.takingNone(log::clear), Slot.takingNone(log::clear)))
                .isTrue();
        assertThat(areSame(Slot.takingNone(log::clear), Slot.takingNone(got::clear)))
                .isFalse();
    }

    @Test
    void aKeyStandsInForTheSlot() {
        ConnectOptions unique = as(AUTO).unique();
        signal.connect(receiver, unique.key(List.of("k")), text -> log.add("first"));
        signal.connect(receiver, unique.key(List.of("k")), text -> log.add("same key"));
        signal.connect(receiver, unique.key("other"), text -> log.add("other key"));
        signal.emit("x");
        assertThat(signal.disconnectKey(List.of("k"))).isTrue();
        assertThat(signal.disconnectKey("unknown")).isFalse();
        signal.emit("x");
        assertThat(log).containsExactly("first", "other key", "other key");
    }

    @Test
    void uniqueNeedsNoReceiver() {
        signal.connect(log::add);
        assertThat(signal.connectWith(as(DIRECT).unique(), log::add).isConnected())
                .isFalse();
    }
}
