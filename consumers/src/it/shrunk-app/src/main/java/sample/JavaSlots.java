package sample;

import dev.signals.Slot;

/** Slots as Java writes them. Each method is a call site of its own. */
final class JavaSlots {
    private JavaSlots() {}

    static Slot<Integer> show(View view) {
        return view::show;
    }

    static Slot<Integer> showElsewhere(View view) {
        return Elsewhere.show(view);
    }

    static Slot<Integer> hide(View view) {
        return view::hide;
    }

    static Slot<Integer> showTimes(View view, int factor) {
        return value -> view.show(value * factor);
    }

    private static final class Elsewhere {
        static Slot<Integer> show(View view) {
            return view::show;
        }
    }
}
