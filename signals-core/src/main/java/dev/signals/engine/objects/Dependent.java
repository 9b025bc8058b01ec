package dev.signals.engine.objects;

/** Something that ends when an object closes. */
public interface Dependent {
    /** Called on the closing thread, outside any lock. */
    void objectClosed();

    /** Whether it still needs to be told. This runs under a lock, and must take no other. */
    boolean awaitsClose();
}
