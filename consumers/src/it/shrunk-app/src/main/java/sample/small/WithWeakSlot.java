package sample.small;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;

/** Never disconnects or closes, so R8 can remove the code that would read the receiver's connections. */
public final class WithWeakSlot {
    private WithWeakSlot() {}

    public static void main(String[] arguments) {
        MutableSignal<String> clicked = new MutableSignal<>();
        SignalObject receiver = new SignalObject();
        clicked.connect(receiver, ConnectOptions.of(ConnectionType.AUTO).weak(), text -> System.out.print(text));
        System.gc();
        clicked.emit("wor");
        // The receiver is in use until here.
        synchronized (receiver) {
            System.out.println("ks");
        }
    }
}
