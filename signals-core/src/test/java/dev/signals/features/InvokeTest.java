package dev.signals.features;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Background;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Stall;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** Calling a function on an object's loop. */
class InvokeTest extends Fixture {
    @EveryLoop
    void laterQueuesAndAndWaitReturnsTheResult(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject object = new SignalObject(loop);
        object.blockSignals(true);
        object.invokeLater(() -> {
            object.invokeLater(() -> log.add("inner"));
            log.add("outer " + loop.isCurrent());
        });
        assertThat(object.invokeAndWait(loop::isCurrent)).isTrue();
        assertThat(object.<String>invokeAndWait(() -> null)).isNull();
        assertThat(log).containsExactly("outer true", "inner");
    }

    @EveryLoop
    void anExceptionGoesToTheCallerIfItWaitsAndElseToTheHandler(LoopKind kind) {
        Loop loop = open(kind);
        Errors errors = errorsOf(loop);
        SignalObject object = new SignalObject(loop);
        RuntimeException failure = new RuntimeException("failed");
        assertThatThrownBy(() -> object.invokeAndWait(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        Runnable action = () -> raise(failure).accept(0);
        object.invokeLater(action);
        assertThat(errors.take()).extracting("error", "source").containsExactly(failure, action);
    }

    @EveryLoop
    void closingTheObjectCancelsBothAndTellsTheWaiter(LoopKind kind) {
        Loop loop = open(kind);
        SignalObject object = new SignalObject(loop);
        Stall stall = stall(loop);
        object.invokeLater(() -> log.add("later"));
        Background caller =
                spawn(() -> object.invokeAndWait(() -> log.add("waited"))).parked();
        object.close();
        assertThatThrownBy(caller::join).isInstanceOf(DeliveryException.class).hasMessageContaining("closed");
        assertThatThrownBy(() -> object.invokeAndWait(() -> 1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("closed");
        resume(stall, loop);
        assertThat(log).isEmpty();
    }

    @Test
    void aFunctionThatClosesItsObjectStillReturns() {
        SignalObject object = new SignalObject(start("worker"));
        assertThat(object.invokeAndWait(() -> {
                    object.close();
                    return "result";
                }))
                .isEqualTo("result");
    }

    @Test
    void aTimeoutWithdrawsTheCall() {
        EventLoop loop = start("worker");
        Stall stall = stall(loop);
        assertThatThrownBy(() -> new SignalObject(loop).invokeAndWait(ofMillis(1), () -> log.add("ran")))
                .isInstanceOf(DeliveryException.class)
                .hasCauseInstanceOf(TimeoutException.class);
        resume(stall, loop);
        assertThat(log).isEmpty();
    }

    @Test
    void noLoopOrAClosedOneIsNotSilent() {
        SignalObject object = new SignalObject();
        assertThatThrownBy(() -> object.invokeLater(() -> {}))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("no loop");
        assertThatThrownBy(() -> object.invokeAndWait(() -> 1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContaining("no loop");
        EventLoop loop = start("worker");
        Errors errors = errorsOf(loop);
        object.moveTo(loop);
        loop.close();
        object.invokeLater(() -> {});
        assertThat(errors.take().error()).isInstanceOf(DeliveryException.class).hasMessageContaining("closed");
    }
}
