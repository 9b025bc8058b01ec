package dev.signals.interop;

import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.util.concurrent.Flow;
import org.reactivestreams.tck.flow.FlowSubscriberBlackboxVerification;

/** The Reactive Streams TCK on the subscriber as users get it. */
public class SubscriberTckTest extends FlowSubscriberBlackboxVerification<Integer> {
    public SubscriberTckTest() {
        super(PublisherTckTest.environment());
    }

    @Override
    public Flow.Subscriber<Integer> createFlowSubscriber() {
        ManualLoop loop = new ManualLoop();
        loop.setErrorHandler((error, source) -> {}); // The TCK sends errors on purpose.
        return Signals.toSubscriber(new MutableSignal<Integer>(new SignalObject(loop)));
    }

    @Override
    public Integer createElement(int element) {
        return element;
    }
}
