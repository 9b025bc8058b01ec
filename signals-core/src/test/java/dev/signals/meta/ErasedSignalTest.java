package dev.signals.meta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableProperty;
import dev.signals.MutableSignal2;
import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Raw types look to reflection as generic ones do after R8 has removed their signatures. */
@SuppressWarnings({"rawtypes", "unchecked"})
class ErasedSignalTest {
    private final Speaker speaker = new Speaker();
    private final Display display = new Display();

    static final class Speaker extends SignalObject {
        public final MutableProperty volume = new MutableProperty<Object>(this, 0);
        final MutableSignal2 seeked = new MutableSignal2<>(this);
    }

    static final class Display extends SignalObject {
        final List<Object> shown = new ArrayList<>();

        @Invokable
        void show(int number) {
            shown.add(number);
        }

        @Invokable
        void show(String text) {
            shown.add(text);
        }
    }

    @Test
    void itIsFoundByTheSignatureThatItHadInTheSource() {
        MetaObject.connect(speaker, "volumeChanged(int)", display, "show(int)");
        MetaObject.connect(speaker, "seeked(String, long)", display, "show(String)");
        speaker.volume.set(4);
        speaker.seeked.emit("intro", 1L);
        assertThat(display.shown).containsExactly(4, "intro");
        assertThat(MetaObject.disconnect(speaker, "volumeChanged(int)", display, null))
                .isTrue();
    }

    @Test
    void theNumberOfParametersAndEachValueAreStillChecked() {
        assertThatThrownBy(() -> MetaObject.connect(speaker, "seeked(String)", display, "show(String)"))
                .hasMessageContaining("has no signal");
        MetaObject.connect(speaker, "volumeChanged(String)", display, "show(String)");
        assertThatThrownBy(() -> speaker.volume.set(4)).hasMessageContaining("show(String)");
    }

    @Test
    void anOverloadThatOnlyTheTypesCouldChooseIsRefusedWithTheCauseAndTheFix() {
        assertThatThrownBy(() -> MetaObject.connect(speaker, "volumeChanged(int)", display, "show"))
                .hasMessageContainingAll("R8", "Name one of", "show(int)");
    }
}
