package dev.signals.interop;

import dev.signals.ConnectOptions;
import dev.signals.Signal;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;

/** The same on a publisher that calls its subscribers on a pool. */
public class PoolPublisherTckTest extends PublisherTckTest {
    @Override
    Flow.Publisher<Long> publisherOf(Signal<Long> signal, ConnectOptions options) {
        return Signals.toPublisher(signal, ForkJoinPool.commonPool(), options);
    }
}
