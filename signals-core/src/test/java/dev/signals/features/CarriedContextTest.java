package dev.signals.features;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.QUEUED;
import static dev.signals.support.Sync.drain;
import static dev.signals.support.Sync.on;
import static dev.signals.support.Sync.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.signals.Diagnostics;
import dev.signals.LoopThread;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.Errors;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import dev.signals.support.Sync;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.ContextStorage;
import io.opentelemetry.context.Scope;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** Carrying Logback's MDC, and OpenTelemetry's context in the strict mode that fails a scope left open. */
class CarriedContextTest extends Fixture {
    static {
        System.setProperty("io.opentelemetry.context.enableStrictContext", "true");
    }

    private static final ContextKey<String> TRACE = ContextKey.named("trace");

    private final Deque<Diagnostics.Registration> hooks = new ArrayDeque<>();
    private final MutableSignal<String> signal = new MutableSignal<>();

    @BeforeEach
    void carry() {
        hooks.add(Diagnostics.carryContext(MDC::getCopyOfContextMap, MDC::setContextMap));
        hooks.add(Diagnostics.carryScopedContext(Context::current, Context::makeCurrent));
    }

    @AfterEach
    void checkThatEveryScopeWasClosed() throws Exception {
        hooks.forEach(Diagnostics.Registration::close);
        ((AutoCloseable) ContextStorage.get()).close(); // Only the strict storage can be closed.
    }

    private static String here() {
        return MDC.get("request") + " " + Context.current().get(TRACE);
    }

    private static void inRequest(Runnable action) {
        try (MDC.MDCCloseable request = MDC.putCloseable("request", "r7");
                Scope trace = Context.root().with(TRACE, "t7").makeCurrent()) {
            action.run();
        }
    }

    @EveryLoop
    void slotsAndTheErrorHandlerSeeTheEmittersContextAndTheLoopKeepsItsOwn(LoopKind kind) {
        Loop loop = open(kind);
        loop.setErrorHandler((error, source) -> log.add(here()));
        SignalObject receiver = new SignalObject(loop);
        Slot<String> failing = text -> {
            log.add(here());
            throw new IllegalStateException();
        };
        signal.connect(receiver, QUEUED, failing);
        signal.connect(receiver, as(QUEUED).conflated(), failing);
        signal.connect(receiver, as(QUEUED).debounced(Duration.ofMillis(1)), failing);
        signal.connect(receiver, BLOCKING_QUEUED, failing);
        inRequest(() -> {
            assertThatThrownBy(() -> signal.emit("x")).isInstanceOf(IllegalStateException.class);
            receiver.invokeLater(() -> failing.accept("x"));
        });
        until("five slots and four reports have run", () -> log.size() == 9);
        assertThat(log).containsOnly("r7 t7");
        assertThat(on(loop, CarriedContextTest::here)).isEqualTo("null null");
    }

    @Test
    void aCallThatNeverRunsIsReportedInItsContext() {
        LoopThread thread = loopThread("never started");
        thread.eventLoop().setErrorHandler((error, source) -> log.add(here()));
        signal.connect(new SignalObject(thread.eventLoop()), log::add);
        inRequest(() -> signal.emit("x"));
        thread.close();
        assertThat(log).containsExactly("r7 t7");
    }

    @Test
    void aCarrierThatFailsIsReportedAndTheOthersAreUndone() {
        EventLoop loop = start("worker");
        Errors errors = errorsOf(loop);
        hooks.add(Diagnostics.carryScopedContext(() -> "x", unused -> null));
        signal.connect(new SignalObject(loop), log::add);
        inRequest(() -> signal.emit("x"));
        drain(loop);
        assertThat(errors.take().error()).hasMessageContaining("the result of open");
        assertThat(on(loop, CarriedContextTest::here)).isEqualTo("null null");
    }

    @Test
    void inDebugModeEveryFailureOfABlockingCallShowsItsCaller() {
        boolean before = Diagnostics.setDebug(true);
        hooks.add(() -> Diagnostics.setDebug(before));
        EventLoop loop = start("worker");
        SignalObject worker = new SignalObject(loop);
        assertThatThrownBy(() -> callFromHere(worker)).hasMessage("slot").hasStackTraceContaining("callFromHere");

        stall(loop);
        CompletableFuture<Throwable> failure = new CompletableFuture<>();
        spawn(() -> failure.complete(catchThrowable(() -> callFromHere(worker))))
                .parked();
        loop.closeNow();
        assertThat(Sync.await(failure)).isInstanceOf(DeliveryException.class).hasStackTraceContaining("callFromHere");
    }

    private static void callFromHere(SignalObject worker) {
        worker.invokeAndWait(() -> {
            throw new IllegalStateException("slot");
        });
    }
}
