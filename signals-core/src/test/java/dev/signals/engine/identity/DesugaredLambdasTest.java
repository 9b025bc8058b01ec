package dev.signals.engine.identity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Slot;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Classes in the shape that D8 gives a lambda. {@code scripts/check-r8} runs D8's own. */
class DesugaredLambdasTest {
    private final List<Integer> list = new ArrayList<>();

    private record Add(List<Integer> target, long extra) implements Slot<Integer> {
        @Override
        public void accept(Integer value) {
            target.add(value + (int) extra);
        }
    }

    private record Remove(List<Integer> target) implements Slot<Integer> {
        @Override
        public void accept(Integer value) {
            target.remove(value);
        }
    }

    private static LambdaIdentity of(Slot<Integer> slot) {
        return (LambdaIdentity) DesugaredLambdas.identity(slot);
    }

    @Test
    void oneClassWithTheSameFieldsIsOneSlot() {
        assertThat(of(new Add(list, 1000)).isSameAs(of(new Add(list, 1000)))).isTrue();
        assertThat(of(new Add(list, 1000)).isSameAs(of(new Add(list, 1001)))).isFalse();
    }

    @Test
    void anEqualReceiverMakesAnotherSlotBeyondDoubt() {
        LambdaIdentity first = of(new Remove(list));
        LambdaIdentity second = of(new Remove(new ArrayList<>()));
        assertThat(first.isSameAs(second)).isFalse();
        assertThat(first.mayBeSameAs(second)).isFalse();
    }

    @Test
    void twoClassesWithOneReceiverCannotBeToldApart() {
        LambdaIdentity first = of(new Add(list, 0));
        LambdaIdentity second = of(new Remove(list));
        assertThat(first.isSameAs(second)).isFalse();
        assertThat(first.mayBeSameAs(second)).isTrue();
    }
}
