package dev.signals.engine.state;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The reactions that one commit has made due, in the order that they run. */
final class ReactionList {
    private @Nullable Reaction[] reactions = new Reaction[4];
    private int size;
    private boolean checkCurrent;

    /** The next round in its thread's queue. */
    @Nullable
    ReactionList next;

    ReactionList() {}

    ReactionList(Reaction only) {
        add(only);
    }

    void add(Reaction reaction) {
        if (size == reactions.length) {
            reactions = Arrays.copyOf(reactions, size * 4);
        }
        reactions[size++] = reaction;
    }

    int size() {
        return size;
    }

    /** Runs every reaction, whatever fails, and returns the failures so far. Those due again are deferred. */
    @Nullable
    Throwable run(ThreadContext context, @Nullable Throwable earlier) {
        Throwable failure = earlier;
        boolean anyToCheck = false;
        for (int i = 0; i < size; i++) {
            checkCurrent = false;
            try {
                Objects.requireNonNull(reactions[i]).react(context, this);
            } catch (Throwable thrown) {
                failure = context.collect(failure, thrown);
            }
            if (checkCurrent) {
                anyToCheck = true;
            } else {
                reactions[i] = null;
            }
        }
        if (anyToCheck) {
            deferThoseDueAgain(context);
        }
        return failure;
    }

    /** Asks that the running reaction be run again if it is due when the round ends. */
    void checkAfterwards() {
        checkCurrent = true;
    }

    private void deferThoseDueAgain(ThreadContext context) {
        // A thread that found a reaction running had marked it before. One fence makes all those marks visible.
        context.fence();
        ReactionList again = null;
        for (int i = 0; i < size; i++) {
            Reaction reaction = reactions[i];
            if (reaction != null && reaction.isDue()) {
                again = again != null ? again : new ReactionList();
                again.add(reaction);
            }
        }
        if (again != null) {
            context.defer(again);
        }
    }
}
