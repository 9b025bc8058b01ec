package dev.signals.support;

import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.SignalObject;
import dev.signals.Slot;
import dev.signals.Slot0;
import dev.signals.Slot2;
import dev.signals.Slot3;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;

/** Every number of arguments that a signal can have. */
public enum Arity {
    ZERO,
    ONE,
    TWO,
    THREE;

    /** A signal with no owner. */
    public Wire<?> signal() {
        return signal(null);
    }

    /** A signal named {@code wire}. The later arguments derive from the first, and each slot checks them. */
    public Wire<?> signal(SignalObject owner) {
        return switch (this) {
            case ZERO -> {
                MutableSignal0 signal = new MutableSignal0(owner, "wire");
                yield new Wire<Slot0>(signal, signal, value -> signal.emit(), slot -> () -> slot.accept(0));
            }
            case ONE -> {
                MutableSignal<Integer> signal = new MutableSignal<>(owner, "wire");
                yield new Wire<Slot<? super Integer>>(
                        signal, signal, signal::emit, slot -> (Slot<Integer>) slot::accept);
            }
            case TWO -> {
                MutableSignal2<Integer, Long> signal = new MutableSignal2<>(owner, "wire");
                yield new Wire<Slot2<? super Integer, ? super Long>>(
                        signal, signal, value -> signal.emit(value, value + 1L), slot ->
                                (Slot2<Integer, Long>) (a, b) -> pass(slot, a, b == a + 1L));
            }
            case THREE -> {
                MutableSignal3<Integer, Long, Long> signal = new MutableSignal3<>(owner, "wire");
                yield new Wire<Slot3<? super Integer, ? super Long, ? super Long>>(
                        signal, signal, value -> signal.emit(value, value + 1L, value + 2L), slot ->
                                (Slot3<Integer, Long, Long>) (a, b, c) -> pass(slot, a, b == a + 1L && c == a + 2L));
            }
        };
    }

    private static void pass(IntConsumer slot, int value, boolean intact) {
        if (!intact) {
            throw new AssertionError("The arguments were mixed up");
        }
        slot.accept(value);
    }

    /** What slots get for these emits: the values, or zeros from a signal that carries none. */
    public List<Integer> carried(List<Integer> values) {
        return this == ZERO ? Collections.nCopies(values.size(), 0) : values;
    }

    public List<Integer> carried(Integer... values) {
        return carried(List.of(values));
    }
}
