package dev.signals.loop.internal;

import dev.signals.loop.DeliveryException;
import dev.signals.loop.Loop;
import org.jspecify.annotations.Nullable;

/** The core of a loop that a test steps by hand. The test takes calls straight from the queue, so it posts no wake-ups. */
public final class SteppedLoop extends UserLoop {
    private final String name;
    private final Runnable onPost;

    /** The thread that is expected to take the next step. */
    public volatile Thread stepper = Thread.currentThread();

    private SteppedLoop(Loop loop, String name, Runnable onPost) {
        super(loop);
        this.name = name;
        this.onPost = onPost;
    }

    /** Makes the core of {@code loop}. {@code onPost} runs after each post, and must not refer to the loop. */
    public static SteppedLoop behind(Loop loop, String name, Runnable onPost) {
        return (SteppedLoop)
                Loops.USER_LOOPS.getOrCreate(loop, key -> LiveLoops.add(new SteppedLoop(key, name, onPost)));
    }

    @Override
    public @Nullable DeliveryException wake(Object task) {
        onPost.run();
        return null;
    }

    @Override
    public String loopName() {
        return name;
    }

    @Override
    public Thread thread() {
        Thread inside = runner;
        return inside != null ? inside : stepper;
    }
}
