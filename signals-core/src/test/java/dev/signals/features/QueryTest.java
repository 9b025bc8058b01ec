package dev.signals.features;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Args2;
import dev.signals.ConnectOptions;
import dev.signals.MutableQuery;
import dev.signals.Responder;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.support.EveryLoop;
import dev.signals.support.Fixture;
import dev.signals.support.LoopKind;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Slots that answer. */
class QueryTest extends Fixture {
    private final SignalObject owner = new SignalObject();
    private final MutableQuery<Integer, String> query = new MutableQuery<>(owner);

    private Responder<Integer, String> answering(String name) {
        return value -> {
            log.add(name);
            return name + value;
        };
    }

    private void connectThree(LoopKind kind) {
        query.connect(answering("a"));
        query.connect(new SignalObject(open(kind)), BLOCKING_QUEUED, answering("b"));
        query.connect(new SignalObject(), answering("c"));
    }

    @EveryLoop
    void answersComeInConnectionOrder(LoopKind kind) {
        connectThree(kind);
        assertThat(query.askAll(1)).containsExactly("a1", "b1", "c1");
        assertThat(query.askLast(2)).isEqualTo("c2");
    }

    @EveryLoop
    void askFirstStopsAtTheAnswerThatPassesAndTestsOnTheAskersThread(LoopKind kind) {
        connectThree(kind);
        Thread asker = Thread.currentThread();
        assertThat(query.askFirst(1, answer -> answer.startsWith("a"))).isEqualTo("a1");
        assertThat(query.askFirst(1, answer -> answer.startsWith("b") && Thread.currentThread() == asker))
                .isEqualTo("b1");
        assertThat(query.askFirst(1, answer -> false)).isNull();
        assertThat(log).containsExactly("a", "a", "b", "a", "b", "c");
    }

    @Test
    void nobodyAnswersAnUnconnectedBlockedOrClosedQuery() {
        assertThat(query.askLast(1)).isNull();
        query.connect(answering("a"));
        owner.blockSignals(true);
        assertThat(query.askAll(1)).isEmpty();
        owner.blockSignals(false);
        owner.close();
        assertThat(query.askAll(1)).isEmpty();
    }

    @Test
    void nullIsAnAnswerAndNestedQuestionsKeepTheirOwn() {
        query.connect(value -> value == 0 ? null : query.askAll(value - 1).toString());
        query.connect(answering("z"));
        assertThat(query.askAll(1)).containsExactly("[null, z0]", "z1");
    }

    @Test
    void aQueuedSlotIsRefusedClearly() {
        SignalObject remote = new SignalObject(start("worker"));
        for (ConnectOptions options : List.of(as(QUEUED), as(AUTO).conflated(), as(AUTO).debounced(ofMillis(1)))) {
            assertThatThrownBy(() -> query.connect(remote, options, answering("a")))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll("cannot answer", "BLOCKING_QUEUED");
        }
        query.connect(remote, answering("a"));
        assertThatThrownBy(() -> query.askAll(1))
                .isInstanceOf(DeliveryException.class)
                .hasMessageContainingAll("cannot answer", "BLOCKING_QUEUED");
        assertThat(remote.invokeAndWait(() -> query.askAll(2))).containsExactly("a2");
    }

    @Test
    void aFailingSlotFailsTheQuestionAfterTheOthersWereAsked() {
        query.connect(value -> String.valueOf(1 / value));
        query.connect(answering("a"));
        assertThatThrownBy(() -> query.askAll(0)).isInstanceOf(ArithmeticException.class);
        assertThat(log).containsExactly("a");
    }

    @Test
    void aSingleShotIsUsedUpOnlyWhenAsked() {
        query.connect(answering("a"));
        query.connectWith(as(DIRECT).singleShot(), answering("b"));
        assertThat(query.askFirst(1, answer -> true)).isEqualTo("a1");
        assertThat(query.askAll(2)).containsExactly("a2", "b2");
        assertThat(query.askAll(3)).containsExactly("a3");
    }

    @Test
    void severalArgumentsTravelPacked() {
        MutableQuery<Args2<Integer, Integer>, Integer> sum = new MutableQuery<>();
        sum.connect(args -> args.first() + args.second());
        assertThat(sum.askLast(new Args2<>(1, 2))).isEqualTo(3);
    }
}
