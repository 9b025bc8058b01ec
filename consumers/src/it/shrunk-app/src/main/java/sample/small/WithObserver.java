package sample.small;

import dev.signals.MutableProperty;
import dev.signals.MutableSignal;

/** Keeps no reference to a view or a computed, and never disconnects them. */
public final class WithObserver {
    private WithObserver() {}

    public static void main(String[] arguments) {
        MutableSignal<String> typed = new MutableSignal<>();
        MutableProperty<String> text = new MutableProperty<>("");
        typed.map(String::trim).connect(text::set);
        text.map(String::toLowerCase).observe(System.out::print);
        System.gc();
        typed.emit(" WORKS ");
    }
}
