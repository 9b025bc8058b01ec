package dev.signals.benchmarks;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What every peer carries. Messages are made beforehand, so the bytes measured are the peer's own. */
public final class Message {
    static final int KINDS = 4;
    static final int BURST = 100_000;

    private static final Message[] PLAIN = {
        new Message(0, null), new Message(1, null), new Message(2, null), new Message(3, null)
    };

    final int kind;
    private final @Nullable CountDownLatch handled;

    Message(int kind, @Nullable CountDownLatch handled) {
        this.kind = kind;
        this.handled = handled;
    }

    static Message of(int index) {
        return PLAIN[index & (KINDS - 1)];
    }

    int take() {
        if (handled != null) {
            handled.countDown();
        }
        return kind + 1;
    }

    /** Sends a burst, and returns when its last message has been handled. */
    static void burst(Consumer<Message> send) throws InterruptedException {
        for (int i = 1; i < BURST; i++) {
            send.accept(of(i));
        }
        CountDownLatch handled = new CountDownLatch(1);
        send.accept(new Message(0, handled));
        if (!handled.await(1, TimeUnit.MINUTES)) {
            throw new IllegalStateException("The last message was lost");
        }
    }
}
