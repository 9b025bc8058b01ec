package dev.signals;

import dev.signals.engine.connections.Inquiry;
import dev.signals.internal.Checks;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A signal whose slots return answers, which asking it collects.
 *
 * <pre>{@code
 * MutableQuery<String, Boolean> mayClose = new MutableQuery<>();
 * mayClose.connect(reason -> !editor.hasUnsavedChanges());
 * boolean agreed = !mayClose.askAll("quit").contains(false);
 * }</pre>
 *
 * <p>Asking is an emit, with the threads, waits and exceptions of {@link MutableSignal#emit}. A closed or blocked owner
 * gets no answers. Keep it private, and expose it as a {@link Query}.
 */
@NullUnmarked // With a null-marked type argument, Kotlin compiles some callers to code that throws VerifyError.
public final class MutableQuery<T extends @Nullable Object, R extends @Nullable Object> extends Query<T, R> {
    /** Creates a query with no owner. */
    @NullMarked
    public MutableQuery() {
        super(null, null);
    }

    /** Creates a query of {@code owner}. */
    @NullMarked
    public MutableQuery(SignalObject owner) {
        super(Checks.notNull(owner, "owner"), null);
    }

    /** Creates a query with a name for messages and snapshots, and with an owner unless that is null. */
    @NullMarked
    public MutableQuery(@Nullable SignalObject owner, String name) {
        super(owner, Checks.notNull(name, "name"));
    }

    /** Asks every slot, and returns the answers in connection order. */
    public @NonNull List<R> askAll(T value) {
        return ask(value, null);
    }

    /** Asks every slot, and returns the last answer; null if there is none. */
    @NullMarked
    public @Nullable R askLast(T value) {
        return last(ask(value, null));
    }

    /** Asks slot after slot until an answer passes {@code test}, which runs on this thread; null if none does. */
    @NullMarked
    public @Nullable R askFirst(T value, Predicate<? super R> test) {
        return last(ask(value, Checks.notNull(test, "test")));
    }

    private List<R> ask(T value, @Nullable Predicate<? super R> test) {
        Inquiry<T, R> ask = new Inquiry<>(value, test);
        emitPacked(ask);
        return ask.answers();
    }

    private @Nullable R last(List<R> answers) {
        return answers.isEmpty() ? null : answers.get(answers.size() - 1);
    }
}
