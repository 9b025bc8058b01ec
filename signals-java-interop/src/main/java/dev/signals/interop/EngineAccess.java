package dev.signals.interop;

import dev.signals.spi.Engine;

/** This library's way to the engine, which checks that signals-core has the same version. */
final class EngineAccess {
    private EngineAccess() {}

    static Engine engine() {
        try {
            return Engine.forAdapter("signals-java-interop", Engine.VERSION);
        } catch (NoSuchMethodError tooOld) {
            throw new LinkageError(
                    "signals-java-interop " + Engine.VERSION + " cannot run on signals-core 0.1.0. Use one version of"
                            + " all the Signals libraries, for example by importing dev.signals:signals-bom",
                    tooOld);
        }
    }
}
