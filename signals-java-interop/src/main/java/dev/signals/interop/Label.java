package dev.signals.interop;

import dev.signals.spi.Named;

/** Names one of this module's own slots in messages and snapshots. */
record Label(String text) implements Named {
    @Override
    public String toString() {
        return text;
    }
}
