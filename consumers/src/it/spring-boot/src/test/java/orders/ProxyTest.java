package orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.interop.Signals;
import java.time.Duration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.ProxyFactory;

/** Spring's proxies and Mockito's mocks run no constructor, so they cannot stand for a {@code SignalObject}. */
class ProxyTest {
    static class Extending extends SignalObject {}

    static class Holding {
        private final SignalObject receiver = new SignalObject();

        public SignalObject receiver() {
            return receiver;
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> T proxyOf(T target) {
        ProxyFactory factory = new ProxyFactory(target);
        factory.setProxyTargetClass(true);
        return (T) factory.getProxy();
    }

    private static void assertRefused(ThrowingCallable use) {
        assertThatThrownBy(use).isInstanceOf(IllegalStateException.class).hasMessageContainingAll("proxy", "field");
    }

    private static void assertRefusedAsAnArgument(SignalObject object) {
        assertRefused(() -> new MutableSignal<String>().connect(object, text -> {}));
        assertRefused(() -> new MutableSignal<String>(object));
        assertRefused(() -> new SignalObject(object));
        assertRefused(() -> Signals.drainAndClose(object, Duration.ZERO));
    }

    @Test
    void aProxyIsRefused() {
        Extending proxy = proxyOf(new Extending());
        assertRefusedAsAnArgument(proxy);
        assertRefused(proxy::isClosed);
    }

    @Test
    void aMockIsRefused() {
        assertRefusedAsAnArgument(mock(Extending.class));
    }

    @Test
    void theFixThatTheMessageGivesWorks() {
        Holding proxy = proxyOf(new Holding());
        MutableSignal<String> signal = new MutableSignal<>();
        signal.connect(proxy.receiver(), text -> {});
        assertThat(signal.connectionCount()).isOne();
        proxy.receiver().close();
        assertThat(signal.connectionCount()).isZero();
    }
}
