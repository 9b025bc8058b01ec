package dev.signals.engine.objects;

/** What a report calls the signal and the slot of a queued call. It is only text, and so keeps neither alive. */
public final class CallNames {
    public final String signal;
    public final String slot;

    public CallNames(String signal, String slot) {
        this.signal = signal;
        this.slot = slot;
    }
}
