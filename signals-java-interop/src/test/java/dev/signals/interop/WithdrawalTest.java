package dev.signals.interop;

import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Whoever is told that a future was cancelled or timed out may retry, because its call has been withdrawn by then. */
class WithdrawalTest {
    private static final Map<String, Consumer<CompletableFuture<?>>> ENDINGS = Map.of(
            "cancel", future -> future.cancel(false),
            "complete", future -> future.complete(null),
            "completeExceptionally", future -> future.completeExceptionally(new TimeoutException()),
            "obtrudeValue", future -> future.obtrudeValue(null),
            "orTimeout", future -> future.orTimeout(0, TimeUnit.SECONDS),
            "completeOnTimeout", future -> future.completeOnTimeout(null, 0, TimeUnit.SECONDS));

    private static final Map<String, Function<Payments, CompletableFuture<?>>> CALLS = Map.of(
            "emitAsync", payments -> Signals.emitAsync(payments.signal, 1),
            "emitAsync through a view", payments -> Signals.emitAsync(payments.viewed, 1),
            "invokeAsync", payments -> Signals.invokeAsync(payments.bank, payments.made::incrementAndGet),
            "askAllAsync", payments -> Signals.askAllAsync(payments.query, 1),
            "askLastAsync", payments -> Signals.askLastAsync(payments.query, 1),
            "askFirstAsync", payments -> Signals.askFirstAsync(payments.query, 1, answer -> true),
            "emitAll", Payments::emitAll);

    private static final class Payments {
        final ManualLoop loop = new ManualLoop();
        final SignalObject bank = new SignalObject(loop);
        final AtomicInteger made = new AtomicInteger();
        final MutableSignal<Integer> signal = new MutableSignal<>();
        final MutableSignal<Integer> viewed = new MutableSignal<>();
        final MutableQuery<Integer, Integer> query = new MutableQuery<>();

        Payments() {
            signal.connect(bank, BLOCKING_QUEUED, made::addAndGet);
            viewed.map(amount -> amount).connect(bank, BLOCKING_QUEUED, made::addAndGet);
            query.connect(bank, BLOCKING_QUEUED, made::addAndGet);
        }

        CompletableFuture<?> emitAll() {
            try (SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>(Runnable::run, 4)) {
                CompletableFuture<?> all = Signals.emitAll(signal, publisher);
                publisher.submit(1);
                return all;
            }
        }
    }

    @TestFactory
    Stream<DynamicTest> theCallNeverRunsOnceADependentStageHas() {
        return CALLS.keySet().stream()
                .sorted()
                .flatMap(call -> ENDINGS.keySet().stream()
                        .sorted()
                        .map(ending -> DynamicTest.dynamicTest(call + ", " + ending, () -> {
                            Payments payments = new Payments();
                            CompletableFuture<?> future = CALLS.get(call).apply(payments);
                            assertThat(payments.loop.pendingCount()).isOne();
                            CompletableFuture<?> fallback =
                                    future.handle((value, failure) -> payments.loop.runUntilIdle());
                            ENDINGS.get(ending).accept(future);
                            fallback.get(20, TimeUnit.SECONDS);
                            assertThat(payments.made).hasValue(0);
                        })));
    }

    @Test
    void aViewPausesAnAsynchronousEmitAndPassesItsFailureOn() {
        Payments payments = new Payments();
        payments.viewed.filter(amount -> true).connect(payments.bank, BLOCKING_QUEUED, amount -> {
            throw new IllegalStateException("declined");
        });
        CompletableFuture<Void> emit = Signals.emitAsync(payments.viewed, 5);
        assertThat(emit).isNotDone();
        payments.loop.runUntilIdle();
        assertThat(payments.made).hasValue(5);
        assertThat(Support.failureOf(emit)).hasMessage("declined");
    }
}
