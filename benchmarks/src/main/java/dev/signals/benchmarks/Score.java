package dev.signals.benchmarks;

import static java.util.Map.entry;

import java.util.Map;

/** One peer's result at one work. The time, its error and the allocated bytes are for one operation. */
record Score(String work, String peer, double nanos, double error, double bytes) {
    private static final Map<String, String> NAMES = Map.ofEntries(
            entry("signals", "Signals"),
            entry("signalsChanged", "Signals, through `changed()`"),
            entry("signalsAuto", "Signals, auto connection"),
            entry("signalsWithReceiver", "Signals, with a receiver"),
            entry("bareArray", "A bare array"),
            entry("bareJcTools", "A bare JCTools queue"),
            entry("bareSpinning", "Two spinning threads"),
            entry("callbackFlow", "`callbackFlow`"),
            entry("channel", "`Channel`"),
            entry("channelActor", "A `Channel` actor"),
            entry("copiedList", "A list copied in a property"),
            entry("sorting", "Sorting the list"),
            entry("compose", "Compose"),
            entry("disruptor", "Disruptor"),
            entry("executor", "An executor"),
            entry("greenrobot", "greenrobot EventBus"),
            entry("guava", "Guava"),
            entry("invokeLater", "`invokeLater`"),
            entry("javaFx", "JavaFX"),
            entry("reactor", "Reactor"),
            entry("rxJava", "RxJava"),
            entry("sharedFlow", "`SharedFlow`"),
            entry("stateFlow", "`StateFlow`"),
            entry("withContext", "`withContext`"));

    static boolean isOurs(String peer) {
        return peer.startsWith("signals");
    }

    boolean isOurs() {
        return isOurs(peer);
    }

    /** Whether the peer is a lower bound, and not a library that an application would use. */
    static boolean isLowerBound(String peer) {
        return peer.startsWith("bare");
    }

    /** The peer's name for readers, in Markdown. */
    static String nameOf(String peer) {
        return NAMES.getOrDefault(peer, peer);
    }

    String peerName() {
        return nameOf(peer);
    }

    /** A line of tab-separated values, which {@link #parse} reads back. */
    String toLine() {
        return work + "\t" + peer + "\t" + nanos + "\t" + error + "\t" + bytes + "\n";
    }

    static Score parse(String line) {
        String[] cells = line.split("\t");
        if (cells.length != 5) {
            throw new IllegalArgumentException("A saved result has five tab-separated values, but got: " + line);
        }
        return new Score(
                cells[0],
                cells[1],
                Double.parseDouble(cells[2]),
                Double.parseDouble(cells[3]),
                Double.parseDouble(cells[4]));
    }
}
