package sample.small;

import dev.signals.MutableSignal;

/** The least that a program can use: one direct connection. */
public final class WithSlot {
    private WithSlot() {}

    public static void main(String[] arguments) {
        MutableSignal<String> clicked = new MutableSignal<>();
        clicked.connect(System.out::println);
        clicked.emit("works");
    }
}
