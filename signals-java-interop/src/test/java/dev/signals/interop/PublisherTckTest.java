package dev.signals.interop;

import static dev.signals.ConnectionType.QUEUED;

import dev.signals.ConnectOptions;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.Signal;
import dev.signals.SignalObject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.testng.annotations.AfterMethod;

/** The Reactive Streams TCK on a publisher that calls its subscribers from whichever thread wakes it. */
public class PublisherTckTest extends FlowPublisherVerification<Long> {
    static final long MUST_HAPPEN_MILLIS = 20_000;
    static final long MUST_NOT_HAPPEN_MILLIS = 30;

    private final List<SignalObject> senders = new CopyOnWriteArrayList<>();

    public PublisherTckTest() {
        super(environment(), 300);
    }

    static TestEnvironment environment() {
        return new TestEnvironment(MUST_HAPPEN_MILLIS, MUST_NOT_HAPPEN_MILLIS, 5);
    }

    Flow.Publisher<Long> publisherOf(Signal<Long> signal, ConnectOptions options) {
        return Signals.toPublisher(signal, options);
    }

    /** The TCK wants each subscriber to get all the elements, so each has a sender of its own. */
    @Override
    public Flow.Publisher<Long> createFlowPublisher(long elements) {
        return subscriber -> {
            SignalObject sender = new SignalObject();
            senders.add(sender);
            MutableSignal<Long> signal = new MutableSignal<>(sender);
            publisherOf(signal, ConnectOptions.of(QUEUED).bounded(16, Overflow.WAIT))
                    .subscribe(subscriber);
            new Thread(() -> {
                        for (long i = 0; i < elements && signal.connectionCount() > 0; i++) {
                            signal.emit(i);
                        }
                        sender.close();
                    })
                    .start();
        };
    }

    @Override
    public Flow.Publisher<Long> createFailedFlowPublisher() {
        MutableSignal<Long> signal = new MutableSignal<>();
        signal.whileConnected(() -> Support.raise(new IllegalStateException("cannot start")), () -> {});
        return publisherOf(signal, ConnectOptions.of(QUEUED));
    }

    @AfterMethod
    public void closeSenders() {
        senders.forEach(SignalObject::close);
        senders.clear();
    }
}
