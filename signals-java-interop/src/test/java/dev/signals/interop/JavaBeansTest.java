package dev.signals.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.testing.ManualLoop;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeSupport;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;

class JavaBeansTest {
    private final ManualLoop loop = new ManualLoop();
    private final SignalObject owner = new SignalObject(loop);
    private final MutableProperty<Integer> property = new MutableProperty<>(owner, 0);
    private final PropertyChangeSupport support = new PropertyChangeSupport(this);
    private final Signal<PropertyChangeEvent> changes =
            JavaBeans.changes(support::addPropertyChangeListener, support::removePropertyChangeListener);
    private final List<Integer> written = new ArrayList<>();
    private int level = 5;

    /** A bean's setter, which clamps at 10 and refuses what is negative. */
    private void setLevel(int next) {
        written.add(next);
        if (next < 0) {
            throw new IllegalArgumentException("negative");
        }
        int before = level;
        level = Math.min(next, 10);
        support.firePropertyChange("level", before, level);
    }

    private Connection bindBothWays() {
        return JavaBeans.bindBothWays(property, changes, "level", () -> level, this::setLevel);
    }

    @Test
    void aPropertyFollowsItsOwnNameAndUnnamedEvents() {
        Connection binding = JavaBeans.bind(property, changes, "level", () -> level);
        assertThat(property.get()).isEqualTo(5);
        setLevel(6);
        assertThat(property.get()).isEqualTo(6);

        level = 7;
        support.firePropertyChange("other", 0, 1);
        assertThat(property.get()).isEqualTo(6);
        support.firePropertyChange(null, null, null);
        assertThat(property.get()).isEqualTo(7);

        binding.close();
        assertThat(support.getPropertyChangeListeners()).isEmpty();
    }

    @Test
    void bothWaysWritesOnTheOwnersLoopWithNoEcho() {
        bindBothWays();

        property.set(6);
        property.set(7);
        assertThat(level).isEqualTo(5);
        loop.runUntilIdle();
        assertThat(level).isEqualTo(7);
        setLevel(8);
        loop.runUntilIdle();

        assertThat(property.get()).isEqualTo(8);
        assertThat(written).containsExactly(7, 8);
    }

    @Test
    void theBeanHasTheLastWord() {
        bindBothWays();
        loop.runInside(() -> {
            property.set(50);
            assertThat(property.get()).isEqualTo(10);
            property.set(60);
            assertThat(property.get()).isEqualTo(10);
            assertThatIllegalArgumentException().isThrownBy(() -> property.set(-1));
            assertThat(property.get()).isEqualTo(10);
        });
        assertThat(written).containsExactly(50, 60, -1);
    }

    @Test
    void aGetterThatCopiesDoesNotEchoForEver() {
        MutableProperty<int[]> array = new MutableProperty<>(null);
        JavaBeans.bindBothWays(array, changes, "level", () -> new int[] {level}, next -> setLevel(next[0]));

        array.set(new int[] {6});

        assertThat(written).containsExactly(6);
        assertThat(array.get()).containsExactly(6);
    }

    /** Binds a bean that limits its number, and whose getter makes a new object each time. Returns that number. */
    private static <T> AtomicInteger bindCopyingBean(
            MutableProperty<T> shared, int limit, IntFunction<T> wrap, ToIntFunction<T> unwrap) {
        AtomicInteger number = new AtomicInteger();
        PropertyChangeSupport bean = new PropertyChangeSupport(number);
        JavaBeans.bindBothWays(
                shared,
                JavaBeans.changes(bean::addPropertyChangeListener, bean::removePropertyChangeListener),
                "number",
                () -> wrap.apply(number.get()),
                next -> {
                    number.set(Math.min(unwrap.applyAsInt(next), limit));
                    bean.firePropertyChange("number", null, null);
                });
        return number;
    }

    private <T> void assertThatCopyingBeansSettle(IntFunction<T> wrap, ToIntFunction<T> unwrap) {
        for (MutableProperty<T> shared :
                List.of(new MutableProperty<>(wrap.apply(0)), new MutableProperty<>(owner, wrap.apply(0)))) {
            List<AtomicInteger> beans = List.of(
                    bindCopyingBean(shared, 100, wrap, unwrap),
                    bindCopyingBean(shared, 10, wrap, unwrap),
                    bindCopyingBean(shared, 50, wrap, unwrap));
            for (int number : new int[] {6, 70, 3}) {
                shared.set(wrap.apply(number));
                loop.runUntilIdle();

                assertThat(unwrap.applyAsInt(shared.get())).isEqualTo(Math.min(number, 10));
                assertThat(beans).extracting(AtomicInteger::get).containsOnly(Math.min(number, 10));
            }
        }
    }

    @Test
    void beansThatCopyAnArraySettle() {
        assertThatCopyingBeansSettle(number -> new int[] {number}, array -> array[0]);
    }

    @Test
    void beansThatCopyAnObjectWithNoEqualsSettle() {
        assertThatCopyingBeansSettle(AtomicInteger::new, AtomicInteger::get);
    }

    @Test
    void closingTheOwnerEndsTheBinding() {
        Connection binding = bindBothWays();

        owner.close();
        setLevel(9);

        assertThat(binding.isConnected()).isFalse();
        assertThat(bindBothWays().isConnected()).isFalse();
        assertThat(support.getPropertyChangeListeners()).isEmpty();
        assertThat(property.get()).isEqualTo(5);
    }

    @Test
    void aFailingGetterLeavesNoListener() {
        assertThatThrownBy(() -> JavaBeans.bind(property, changes, "level", () -> 1 / (level - 5)))
                .isInstanceOf(ArithmeticException.class);
        assertThat(support.getPropertyChangeListeners()).isEmpty();
    }

    @Test
    void listenersHearOldAndNewValuesInAnUnbrokenChain() {
        List<String> heard = new ArrayList<>();
        support.addPropertyChangeListener("level", event -> heard.add(event.getOldValue() + ">" + event.getNewValue()));
        property.changed().connect(value -> property.set(Math.min(value, 10)));
        Connection publishing = JavaBeans.publish(property, support, "level");

        property.set(1);
        property.set(50);
        publishing.close();
        property.set(2);

        assertThat(heard).containsExactly("0>1", "1>10");
    }
}
