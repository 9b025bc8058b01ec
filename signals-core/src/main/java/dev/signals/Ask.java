package dev.signals;

import dev.signals.spi.Question;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The value that a query emits: the question, and the answers so far. */
final class Ask<T extends @Nullable Object, R extends @Nullable Object> implements Question<T, R> {
    private final T value;
    private final @Nullable Predicate<? super R> test;

    /** The lock for all below: a slot that has timed out may still answer. */
    private final List<R> answers = new ArrayList<>();

    private int tested;
    private int passed = -1;

    Ask(T value, @Nullable Predicate<? super R> test) {
        this.value = value;
        this.test = test;
    }

    static Ask<?, ?> of(@Nullable Object payload) {
        return (Ask<?, ?>) Objects.requireNonNull(payload);
    }

    @Override
    public T value() {
        return value;
    }

    @Override
    public void answer(R answer) {
        synchronized (answers) {
            answers.add(answer);
        }
    }

    /** Whether an answer has passed the test, so that no more slots need be asked. */
    boolean isSatisfied() {
        while (test != null) {
            int index;
            R answer;
            synchronized (answers) {
                if (passed >= 0 || tested == answers.size()) {
                    return passed >= 0;
                }
                index = tested++;
                answer = answers.get(index);
            }
            if (test.test(answer)) {
                synchronized (answers) {
                    passed = index;
                }
            }
        }
        return false;
    }

    /** All the answers; with a test, only the one that passed. */
    List<R> answers() {
        boolean satisfied = isSatisfied();
        synchronized (answers) {
            if (test == null) {
                return Collections.unmodifiableList(new ArrayList<>(answers));
            }
            return satisfied ? Collections.singletonList(answers.get(passed)) : Collections.emptyList();
        }
    }
}
