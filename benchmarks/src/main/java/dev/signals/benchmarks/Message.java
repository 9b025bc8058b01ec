package dev.signals.benchmarks;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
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
        burst(send, 1);
    }

    /** Sends a burst, and returns when each of the {@code consumers} has handled its last message. */
    static void burst(Consumer<Message> send, int consumers) throws InterruptedException {
        for (int i = 1; i < BURST; i++) {
            send.accept(of(i));
        }
        CountDownLatch handled = new CountDownLatch(consumers);
        send.accept(new Message(0, handled));
        await(handled);
    }

    /**
     * Has {@code sendAll} send {@code count} messages, which it asks for by index, and returns when the last has been
     * handled. This is for senders that suspend, whose loop must be inside a coroutine.
     */
    static void series(ObjIntConsumer<IntFunction<Message>> sendAll, int count) throws InterruptedException {
        CountDownLatch handled = new CountDownLatch(1);
        Message last = new Message(0, handled);
        sendAll.accept(index -> index == count - 1 ? last : of(index), count);
        await(handled);
    }

    private static void await(CountDownLatch handled) throws InterruptedException {
        if (!handled.await(1, TimeUnit.MINUTES)) {
            throw new IllegalStateException("The last message was lost");
        }
    }
}
