package dev.signals.benchmarks;

/** One peer's result at one kind of work. */
record Score(String work, String peer, double nanos, double error, double bytes) {
    boolean isOurs() {
        return peer.startsWith("signals") || peer.equals("emitSuspending");
    }
}
