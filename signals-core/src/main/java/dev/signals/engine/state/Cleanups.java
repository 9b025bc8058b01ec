package dev.signals.engine.state;

import dev.signals.engine.objects.ObjectNode;
import dev.signals.internal.Failures;
import dev.signals.internal.StateContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one call of an observer or an effect has registered, to be closed before the next call or at the end. */
public final class Cleanups {
    private final List<AutoCloseable> actions = new ArrayList<>(2);
    private @Nullable AutoCloseable owner;

    private Cleanups() {}

    /** Registers an action with the running call. */
    public static void add(AutoCloseable action) {
        current(ThreadContext.current(), "onCleanup").actions.add(action);
    }

    /** The owner of the running call, which {@code create} makes from the listener's receiver, or from null. */
    @SuppressWarnings("NullAway") // It does not read the type argument, which allows null.
    public static AutoCloseable owner(Function<@Nullable ObjectNode, AutoCloseable> create) {
        ThreadContext context = ThreadContext.current();
        Cleanups cleanups = current(context, "effectOwner");
        if (cleanups.owner == null) {
            cleanups.owner = create.apply(context.channel == null ? null : context.channel.receiver);
        }
        return cleanups.owner;
    }

    private static Cleanups current(ThreadContext context, String method) {
        if ((context.mode & StateContext.IN_LISTENER) == 0) {
            throw new IllegalStateException(method + " works only in the code of an effect or an observer, which has a"
                    + " next call or an end. It does not work in a computed, a slot, a coroutine or a clean-up. Call it in"
                    + " Property.effect or observe, before starting any of those");
        }
        if (context.cleanups == null) {
            context.cleanups = new Cleanups();
            if (context.channel != null) {
                context.channel.keepAlive();
            }
        }
        return context.cleanups;
    }

    /** Closes the owner and then the actions, last first, whatever fails. Returns the failures. */
    @Nullable
    Throwable close() {
        if (owner != null) {
            actions.add(owner);
        }
        ThreadContext context = ThreadContext.current();
        int mode = context.mode;
        Throwable failure = null;
        context.mode = 0;
        try {
            for (int i = actions.size() - 1; i >= 0; i--) {
                try {
                    actions.get(i).close();
                } catch (Throwable thrown) {
                    failure = Failures.add(failure, thrown);
                }
            }
        } finally {
            context.mode = mode;
        }
        return failure;
    }
}
