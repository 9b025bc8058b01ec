package dev.signals.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.MutableProperty;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.Property;
import dev.signals.SignalBlocker;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.springframework.objenesis.SpringObjenesis;

/** An object for which no constructor has run is refused wherever it is used. The Spring consumer has real proxies. */
class ProxyTest {
    private final SignalObject proxy = new SpringObjenesis().newInstance(SignalObject.class);

    @Test
    void everyUseNamesTheCauseAndTheFix() {
        MutableSignal<String> signal = new MutableSignal<>();
        List<ThrowingCallable> uses = List.of(
                () -> signal.connect(proxy, text -> {}),
                () -> signal.disconnectFrom(proxy),
                () -> new MutableSignal<String>(proxy),
                () -> new MutableSignal0(proxy, "named"),
                () -> new MutableQuery<String, String>(proxy),
                () -> new MutableProperty<>(proxy, 1),
                () -> new MutableProperty<>(1).observe(proxy, level -> {}),
                () -> Property.effect(proxy, () -> {}),
                () -> new SignalObject(proxy),
                () -> new SignalObject().setParent(proxy),
                () -> new SignalTimer(proxy),
                () -> new SignalBlocker(proxy),
                () -> proxy.invokeLater(() -> {}),
                proxy::loop,
                proxy::destroyed,
                proxy::isClosed,
                proxy::closeLater,
                proxy::close);
        for (ThrowingCallable use : uses) {
            assertThatThrownBy(use)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll("proxy", "Keep a plain SignalObject in a field");
        }
        assertThat(proxy.toString()).contains("proxy");
    }
}
