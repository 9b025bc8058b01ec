package dev.signals.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.Signal;
import dev.signals.SignalObject;
import java.awt.event.ActionEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.swing.DefaultButtonModel;
import org.junit.jupiter.api.Test;

class ListenersTest {
    private final List<Consumer<String>> listeners = new ArrayList<>();
    private final List<Object> seen = new ArrayList<>();

    @Test
    void itAttachesAtTheFirstConnectionAndDetachesAtTheLast() {
        Signal<String> said =
                Signals.<String, Consumer<String>>fromListener(listeners::add, listeners::remove, emit -> emit);
        assertThat(listeners).isEmpty();

        Connection first = said.connect(seen::add);
        CompletableFuture<String> second = Signals.next(said);
        assertThat(listeners).hasSize(1);
        first.close();
        listeners.get(0).accept("a");
        assertThat(second).isCompletedWithValue("a");
        assertThat(listeners).isEmpty();

        said.connect(seen::add);
        listeners.get(0).accept("b");
        assertThat(seen).containsExactly("b");
    }

    @Test
    void aButtonsTypesAreInferredAndClosingTheOwnerDetaches() {
        DefaultButtonModel button = new DefaultButtonModel();
        SignalObject owner = new SignalObject();
        Signal<ActionEvent> clicked = Signals.fromListener(
                owner, button::addActionListener, button::removeActionListener, emit -> emit::accept);
        clicked.connect(event -> seen.add(event.getSource()));

        button.setArmed(true);
        button.setPressed(true);
        button.setPressed(false);
        owner.close();

        assertThat(seen).containsExactly(button);
        assertThat(button.getActionListeners()).isEmpty();
    }

    @Test
    void aFailingAddFailsTheConnect() {
        IllegalStateException failure = new IllegalStateException("planted");
        Signal<String> said = Signals.fromListener(listener -> Support.raise(failure), seen::add, emit -> emit);

        assertThatThrownBy(() -> said.connect(seen::add)).isSameAs(failure);
        assertThat(said.connectionCount()).isZero();
        assertThat(seen).isEmpty();
    }
}
