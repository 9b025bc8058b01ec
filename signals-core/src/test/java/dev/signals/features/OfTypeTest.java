package dev.signals.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import java.nio.CharBuffer;
import org.junit.jupiter.api.Test;

class OfTypeTest extends Fixture {
    private final SignalObject sender = new SignalObject();
    private final MutableSignal<Object> events = new MutableSignal<>(sender);

    @Test
    void routesByClassWithSubtypesAndWithoutNull() {
        events.ofType(CharSequence.class).connect(text -> log.add(text.toString()));
        events.ofType(int.class).connect(got::add);
        for (Object event : new Object[] {"a", 1, null, CharBuffer.wrap("b"), 2L}) {
            events.emit(event);
        }
        assertThat(log).containsExactly("a", "b");
        assertThat(got).containsExactly(1);
    }

    @Test
    void isAViewLikeAnyOther() {
        Signal<String> texts = events.ofType(String.class);
        assertThat(events.connectionCount()).isZero();
        Connection connection = texts.connect(log::add);
        sender.close();
        assertThat(connection.isConnected()).isFalse();
        assertThat(texts.toString()).contains("String");
        assertThatThrownBy(() -> events.ofType(null)).hasMessage("type must not be null");
    }
}
