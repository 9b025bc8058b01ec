package dev.signals.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.signals.AsyncProperty;
import dev.signals.AsyncValue.Failed;
import dev.signals.AsyncValue.Loading;
import dev.signals.AsyncValue.Ready;
import dev.signals.Connection;
import dev.signals.Diagnostics;
import dev.signals.MutableProperty;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.testing.ManualLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Rule 37: when loads start and end. */
class Rule37LoadsTest {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject owner = new SignalObject(loop);
    private final MutableProperty<Integer> id = new MutableProperty<>(1);
    private final List<CompletableFuture<String>> loads = new ArrayList<>();
    private final AsyncProperty<String> user = AsyncProperty.of(owner, id::get, key -> {
        assertThat(loop.isCurrent()).isTrue();
        loads.add(new CompletableFuture<>());
        return loads.get(loads.size() - 1);
    });

    private Connection observe(AsyncProperty<?> property) {
        Connection connection = property.map(value -> value).observe(value -> {});
        loop.runUntilIdle();
        return connection;
    }

    private Throwable failureOf(SignalObject object, Function<Integer, CompletionStage<String>> load) {
        AsyncProperty<String> property = AsyncProperty.of(object, id::get, load);
        observe(property);
        return ((Failed<String>) property.get()).getError();
    }

    @Test
    void aLoadRunsOnlyWhileObservedAndAResultIsKept() {
        user.get();
        loop.runUntilIdle();
        assertThat(loads).isEmpty();
        observe(user).disconnect();
        assertThat(loads.get(0)).isCancelled();
        assertThat(user.get()).isEqualTo(new Loading<>(null));

        Connection second = observe(user);
        loads.get(1).complete("ann");
        second.disconnect();
        observe(user);
        assertThat(loads).hasSize(2);
        assertThat(user.get()).isEqualTo(new Ready<>("ann"));
    }

    @Test
    void aNewKeyOrAReloadCancelsAtOnce() {
        observe(user);
        id.set(2);
        assertThat(loads.get(0)).isCancelled();
        id.set(3); // The load of 2 is still queued, and never starts.
        loop.runUntilIdle();
        user.reload();
        assertThat(loads).hasSize(2).allMatch(CompletableFuture::isCancelled);
        loop.runUntilIdle();
        loads.get(2).complete("cy");
        assertThat(user.get()).isEqualTo(new Ready<>("cy"));
    }

    @Test
    void theResultOfAStageThatCannotBeCancelledIsIgnored() {
        CompletableFuture<String> first = new CompletableFuture<>();
        AsyncProperty<String> stubborn = AsyncProperty.of(owner, id::get, key -> first.minimalCompletionStage());
        observe(stubborn);
        id.set(2);
        first.complete("ann");
        assertThat(stubborn.get()).isEqualTo(new Loading<>(null));
    }

    @Test
    void theOwnersCloseCancelsTheLoadAndStartsNoOther() {
        observe(user);
        owner.disconnectAll();
        System.gc();
        owner.close();
        assertThat(loads.get(0)).isCancelled();
        id.set(2);
        observe(user);
        assertThat(loads).hasSize(1);
        assertThat(user.get()).isEqualTo(new Loading<>(null));
    }

    @Test
    void everyWayToFailGivesTheCause() {
        RuntimeException failure = new RuntimeException();
        assertThat(failureOf(
                        owner,
                        key -> CompletableFuture.<String>failedFuture(failure).thenApply(String::trim)))
                .isSameAs(failure);
        assertThat(failureOf(owner, key -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(failureOf(owner, key -> null)).hasMessageContaining("the result of load");

        EventLoop closed = EventLoop.start("closed");
        SignalObject stranded = new SignalObject(closed);
        closed.close();
        assertThat(failureOf(stranded, key -> new CompletableFuture<>())).isInstanceOf(DeliveryException.class);
        assertThatNullPointerException().isThrownBy(() -> AsyncProperty.of(owner, id::get, null));
    }

    @Test
    void whatAListenerThrowsAtAResultGoesToTheErrorHandler() {
        List<Throwable> reported = new ArrayList<>();
        loop.setErrorHandler((failure, source) -> reported.add(failure));
        observe(user);
        user.changed().connect(value -> {
            throw new IllegalStateException();
        });
        loads.get(0).complete("ann");
        assertThat(reported).singleElement().isInstanceOf(IllegalStateException.class);
        assertThat(user.get()).isEqualTo(new Ready<>("ann"));
    }

    @Test
    void aLoadHasTheCarriedContextOfItsSet() {
        ThreadLocal<String> request = new ThreadLocal<>();
        var carrier = Diagnostics.carryContext(request::get, request::set);
        try (carrier) {
            AsyncProperty<String> echo =
                    AsyncProperty.of(owner, id::get, key -> CompletableFuture.completedFuture(request.get()));
            observe(echo);
            request.set("second");
            id.set(2);
            request.remove();
            loop.runUntilIdle();
            assertThat(echo.get()).isEqualTo(new Ready<>("second"));
        }
    }
}
