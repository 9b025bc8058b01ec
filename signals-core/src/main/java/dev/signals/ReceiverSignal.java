package dev.signals;

import dev.signals.engine.state.ReceiverChannel;
import org.jspecify.annotations.Nullable;

/** The private signal that carries the calls of one observer or effect to its receiver. */
final class ReceiverSignal extends Signal<@Nullable Object> implements ReceiverChannel.Handle {
    private final ReceiverChannel receiver;

    ReceiverSignal(SignalObject receiver, String name) {
        super(null, name);
        this.receiver = new ReceiverChannel(SignalObject.nodeOf(receiver, "receiver"), list());
    }

    @Override
    public ReceiverChannel receiver() {
        return receiver;
    }
}
