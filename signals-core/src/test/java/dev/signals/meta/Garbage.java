package dev.signals.meta;

import java.lang.ref.WeakReference;

/** Asks the collector, for what no walk of the object graph can show: that a class loader can be unloaded. */
final class Garbage {
    private Garbage() {}

    static boolean isCollected(WeakReference<?> reference) {
        for (int i = 0; i < 10 && reference.get() != null; i++) {
            System.gc();
        }
        return reference.get() == null;
    }
}
