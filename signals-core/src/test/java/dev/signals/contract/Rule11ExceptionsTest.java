package dev.signals.contract;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.Overflow.FAIL;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.support.Arity;
import dev.signals.support.Errors;
import dev.signals.support.EveryArity;
import dev.signals.support.EveryLoop;
import dev.signals.support.EveryLoopAndArity;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Wire;
import java.io.IOException;
import java.util.List;

/** Where a slot's exception goes. */
class Rule11ExceptionsTest extends Fixture {
    private final RuntimeException first = new RuntimeException("first");
    private final RuntimeException second = new RuntimeException("second");

    @EveryLoopAndArity
    void laterSlotsRunAndTheEmitterGetsTheFirstWithTheRestSuppressed(LoopKind kind, Arity arity) {
        SignalObject remote = new SignalObject(open(kind));
        IOException checked = new IOException("checked");
        Wire<?> signal = arity.signal();
        signal.connect(remote, BLOCKING_QUEUED, raise(first));
        signal.connect(raise(second));
        signal.connect(remote, BLOCKING_QUEUED, raise(checked));
        signal.connect(remote, BLOCKING_QUEUED, say("blocking"));
        signal.connect(say("plain"));
        assertThatThrownBy(() -> signal.emit(1)).isSameAs(first);
        assertThat(first.getSuppressed()).containsExactly(second, checked);
        assertThat(log).containsExactly("blocking", "plain");
        assertThat(signal.connectionCount()).isEqualTo(5);
    }

    @EveryArity
    void oneExceptionThrownTwiceIsNotSuppressedByItself(Arity arity) {
        Wire<?> signal = arity.signal();
        signal.connect(raise(first));
        signal.connect(raise(first));
        assertThatThrownBy(() -> signal.emit(1)).isSameAs(first).hasNoSuppressedExceptions();
    }

    @EveryLoopAndArity
    void anErrorPropagatesAtOnceAndLosesNoEarlierException(LoopKind kind, Arity arity) {
        SignalObject remote = new SignalObject(open(kind));
        for (ConnectionType type : List.of(DIRECT, BLOCKING_QUEUED)) {
            Error error = new LinkageError("fatal");
            Wire<?> signal = arity.signal();
            signal.connect(raise(first));
            signal.connect(remote, type, raise(error));
            signal.connect(say("later"));
            assertThatThrownBy(() -> signal.emit(1)).isSameAs(error).hasSuppressedException(first);
        }
        assertThat(log).isEmpty();
        assertThat(remote.invokeAndWait(() -> "alive")).isEqualTo("alive");
    }

    @EveryLoopAndArity
    void aQueuedSlotsExceptionGoesToTheHandlerWithItsConnection(LoopKind kind, Arity arity) {
        Loop loop = open(kind);
        Errors errors = errorsOf(loop);
        SignalObject receiver = new SignalObject(loop);
        Wire<?> signal = arity.signal();
        Connection queued = signal.connect(receiver, raise(first));
        Connection bounded = signal.connect(receiver, as(QUEUED).bounded(2, FAIL), raise(second));
        signal.connect(receiver, got::add);
        for (int value = 1; value <= 2; value++) {
            signal.emit(value);
            assertThat(errors.take()).extracting("error", "source").containsExactly(first, queued);
            assertThat(errors.take()).extracting("error", "source").containsExactly(second, bounded);
        }
        drain(loop);
        assertThat(got).isEqualTo(arity.carried(1, 2));
    }

    @EveryLoop
    void withNoHandlerItGoesToTheThreadsAndNamesTheConnection(LoopKind kind) {
        Loop loop = open(kind);
        Wire<?> signal = Arity.ONE.signal();
        signal.connect(new SignalObject(loop), raise(first));
        signal.emit(1);
        assertThat(uncaught.take().error()).isSameAs(first).hasStackTraceContaining("signal 'wire'");
        drain(loop);
    }

    @EveryLoop
    void theLoopOutlivesAnErrorAndAFailingHandler(LoopKind kind) {
        Loop loop = open(kind);
        Error error = new LinkageError("fatal");
        loop.setErrorHandler((thrown, source) -> raise(second).accept(0));
        new SignalObject(loop).invokeLater(() -> raise(error).accept(0));
        assertThat(uncaught.take().error())
                .satisfiesAnyOf(
                        thrown -> assertThat(thrown).isSameAs(second).hasSuppressedException(error),
                        thrown -> assertThat(thrown).isSameAs(error).hasSuppressedException(second));
        assertThat(on(loop, () -> "alive")).isEqualTo("alive");
    }
}
