package dev.signals.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.AsyncProperty;
import dev.signals.AsyncValue;
import dev.signals.AsyncValue.Failed;
import dev.signals.AsyncValue.Loading;
import dev.signals.AsyncValue.Ready;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Rule 36: an asynchronous value belongs to the present key. */
class Rule36AsyncValuesTest {
    private final MutableProperty<Integer> id = new MutableProperty<>(1);
    private final MutableProperty<Integer> other = new MutableProperty<>(0);
    private final List<CompletableFuture<String>> loads = new ArrayList<>();
    private final List<AsyncValue<String>> seen = new ArrayList<>();
    private final AsyncProperty<String> user = AsyncProperty.of(new SignalObject(), () -> 10 / id.get(), key -> {
        other.get();
        loads.add(new CompletableFuture<>());
        return loads.get(loads.size() - 1);
    });

    @Test
    void theReadAfterAChangeOfKeyIsLoadingOnAnyThread() {
        // This observer runs before the property has heard of the change.
        id.changed()
                .connect(next ->
                        seen.add(CompletableFuture.supplyAsync(user::get).join()));
        user.observe(value -> {});
        loads.get(0).complete("ann");
        id.set(2);
        assertThat(seen).containsExactly(new Loading<>("ann"));
    }

    @Test
    void theLatestValueOutlastsFailuresAndKeys() {
        RuntimeException failure = new RuntimeException();
        user.observe(seen::add);
        loads.get(0).complete("ann");
        id.set(2);
        loads.get(1).completeExceptionally(failure);
        id.set(1);
        loads.get(2).complete(null);
        assertThat(seen)
                .containsExactly(
                        new Loading<>(null),
                        new Ready<>("ann"),
                        new Loading<>("ann"),
                        new Failed<>(failure, "ann"),
                        new Loading<>("ann"),
                        new Ready<>(null));
    }

    @Test
    void aResultBetweenTheSetAndTheCancellationIsNeverShown() {
        id.changed().connect(next -> loads.get(0).complete("ann"));
        user.observe(seen::add);
        id.set(2);
        assertThat(seen).containsExactly(new Loading<>(null));
    }

    @Test
    void aResultIsKeptIfTheKeyReturnsBeforeTheLoadIsCancelled() {
        user.observe(seen::add);
        Property.batch(() -> {
            id.set(2);
            loads.get(0).complete("ann");
            id.set(1);
        });
        assertThat(user.get()).isEqualTo(new Ready<>("ann"));
        assertThat(loads).hasSize(1);
    }

    @Test
    void theKeyIsTrackedAndTheLoadIsNot() {
        Property.effect(() -> seen.add(user.get()));
        other.set(1);
        id.set(6);
        id.set(7); // The key is the same.
        assertThat(loads).hasSize(2);
    }

    @Test
    void aFailureOfTheKeyIsShownUntilItRecovers() {
        user.observe(seen::add);
        id.set(0);
        assertThat(((Failed<String>) user.get()).getError()).isInstanceOf(ArithmeticException.class);
        assertThat(loads.get(0)).isCancelled();
        id.set(2);
        loads.get(1).complete("bo");
        assertThat(user.get()).isEqualTo(new Ready<>("bo"));
    }
}
