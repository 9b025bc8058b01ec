package dev.signals.meta;

import static dev.signals.meta.MetaObjectTest.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"UnusedMethod", "UnusedVariable", "rawtypes", "unchecked"})
class MetaPropertyTest {
    private final Player player = new Player();

    static class Wrapper {
        private final MutableProperty<Boolean> inner = new MutableProperty<>(false);
    }

    /** The members with a dollar sign are as Kotlin compiles them. */
    static class Player extends SignalObject {
        final List<Object> got = new ArrayList<>();
        final MutableProperty<String> title = new MutableProperty<>(this, "none");
        private final MutableProperty<Integer> _position = new MutableProperty<>(this, 3);
        private final MutableProperty volume$delegate = new MutableProperty<>(this, 5);
        private final MutableProperty level$delegate = new MutableProperty<>(this, 1);
        private final Object isMuted$delegate = new Wrapper();
        private final Object lazy$delegate = new Object();

        public Property<Integer> positionProperty() {
            return _position;
        }

        private void setPosition(int position) {}

        public int getVolume() {
            return (Integer) volume$delegate.get();
        }

        public void setVolume(int volume) {
            volume$delegate.set(Math.min(volume, 11));
        }

        public int getLevel() {
            return (Integer) level$delegate.get();
        }

        public void setLevel$app(int level) {}

        public boolean isMuted() {
            return ((Wrapper) isMuted$delegate).inner.get();
        }

        public void setMuted(boolean muted) {
            ((Wrapper) isMuted$delegate).inner.set(muted);
        }

        public String getLazy() {
            return "lazy";
        }

        @Invokable
        public long getLength() {
            return 60;
        }

        public String getSecret() {
            return "secret";
        }

        @Invokable
        public void note$app(Object value) {
            got.add(value);
        }
    }

    @Test
    void listsPropertiesWithTypesAndRights() {
        assertThat(MetaObject.of(player).properties())
                .map(each -> each + (each.isWritable() ? " rw " : " r ") + each.notifySignal())
                .containsExactly(
                        "isMuted: boolean rw null",
                        "lazy: String r null",
                        "length: long r null",
                        "level: int r levelChanged(int)",
                        "position: Integer r positionChanged(Integer)",
                        "title: String rw titleChanged(String)",
                        "volume: int rw volumeChanged(int)");
    }

    @Test
    void writesGoThroughTheSetterAndAreAnnounced() {
        for (String signal : List.of("titleChanged", "volumeChanged(Int)", "isMutedChanged")) {
            MetaObject.connect(player, signal, player, "note");
        }
        MetaObject.writeProperty(player, "title", "song");
        MetaObject.writeProperty(player, "volume", 99);
        MetaObject.writeProperty(player, "isMuted", true);
        assertThat(player.got).containsExactly("song", 11, true);
        assertThat(MetaObject.readProperty(player, "volume")).isEqualTo(11);
        assertThat(MetaObject.readProperty(player, "positionProperty")).isEqualTo(3);
    }

    @Test
    void whatTheClassKeepsPrivateCannotBeWritten() {
        refused(() -> MetaObject.writeProperty(player, "position", 1), "read-only");
        refused(() -> MetaObject.writeProperty(player, "_position", 1), "read-only");
        refused(() -> MetaObject.writeProperty(player, "level", 1), "read-only");
        refused(() -> MetaObject.invoke(player, "positionChanged", 1), "Write the property");
        assertThat(player.positionProperty().get()).isEqualTo(3);
    }

    @Test
    void wrongNamesAndValuesAreRefused() {
        refused(() -> MetaObject.readProperty(player, "secret"), "no property 'secret'");
        refused(() -> MetaObject.readProperty(player, "volme"), "Did you mean volume: int?");
        refused(() -> MetaObject.readProperty(player, ""), "no property ''");
        refused(() -> MetaObject.writeProperty(player, "title", 1), "takes String, not Integer");
        refused(() -> MetaObject.writeProperty(player, "volume", null), "takes int, not null");
        refused(() -> MetaObject.connect(player, "lazyChanged", player, "note"), "holds no Property");
        assertThat(player.title.get()).isEqualTo("none");
    }
}
