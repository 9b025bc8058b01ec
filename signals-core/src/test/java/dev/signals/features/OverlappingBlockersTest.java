package dev.signals.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.SignalBlocker;
import dev.signals.SignalObject;
import dev.signals.support.Fixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Blockers that do not close in the reverse order of their opening. */
class OverlappingBlockersTest extends Fixture {
    private final SignalObject object = new SignalObject();

    @Test
    void theEarlierStateComesBackWithTheLastToCloseInAnyOrder() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            boolean before = random.nextBoolean();
            object.blockSignals(before);
            List<SignalBlocker> open = new ArrayList<>(List.of(new SignalBlocker(object)));
            while (!open.isEmpty()) {
                assertThat(object.signalsBlocked()).isTrue();
                if (random.nextInt(6) > open.size()) {
                    open.add(new SignalBlocker(object));
                } else {
                    SignalBlocker closing = open.remove(random.nextInt(open.size()));
                    closing.close();
                    closing.close();
                }
            }
            assertThat(object.signalsBlocked()).isEqualTo(before);
        }
    }

    @Test
    void blockersOnManyThreadsEachBlockAndLeaveTheObjectUnblocked() {
        race(3, id -> {
            for (int i = 0; i < 5000; i++) {
                try (SignalBlocker unused = new SignalBlocker(object)) {
                    assertThat(object.signalsBlocked()).isTrue();
                }
            }
        });
        assertThat(object.signalsBlocked()).isFalse();
    }
}
