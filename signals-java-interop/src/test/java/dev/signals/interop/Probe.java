package dev.signals.interop;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/** A subscriber that records what it is told, and asks for nothing by itself. */
class Probe implements Flow.Subscriber<Integer> {
    final List<Integer> values = new ArrayList<>();
    final CompletableFuture<Void> ended = new CompletableFuture<>();
    volatile Flow.Subscription subscription;

    Probe on(Flow.Publisher<Integer> publisher) {
        publisher.subscribe(this);
        return this;
    }

    Probe request(long count) {
        subscription.request(count);
        return this;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription = given;
    }

    @Override
    public void onNext(Integer value) {
        values.add(value);
    }

    @Override
    public void onError(Throwable failure) {
        ended.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
        ended.complete(null);
    }
}
