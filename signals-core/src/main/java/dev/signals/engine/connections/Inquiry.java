package dev.signals.engine.connections;

import dev.signals.spi.Question;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The value that a query emits: the question, and the answers so far. */
public final class Inquiry<T extends @Nullable Object, R extends @Nullable Object> implements Question<T, R> {
    private final T value;
    private final @Nullable Predicate<? super R> test;

    /** Guards itself and the fields below, since a slot that has timed out may still answer. */
    private final List<R> answers = new ArrayList<>();

    private int tested;
    private int passed = -1;

    public Inquiry(T value, @Nullable Predicate<? super R> test) {
        this.value = value;
        this.test = test;
    }

    static Inquiry<?, ?> of(@Nullable Object payload) {
        return (Inquiry<?, ?>) Objects.requireNonNull(payload);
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
    public boolean isSatisfied() {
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
    public List<R> answers() {
        boolean satisfied = isSatisfied();
        synchronized (answers) {
            if (test == null) {
                return Collections.unmodifiableList(new ArrayList<>(answers));
            }
            return satisfied ? Collections.singletonList(answers.get(passed)) : Collections.emptyList();
        }
    }
}
