package dev.signals.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One graph of derived state, whose source is set to a new value at each step. */
@SuppressWarnings("try") // No peer throws InterruptedException.
final class StateGraph implements AutoCloseable {
    static final String SINGLE = "one property, one observer";
    static final String DIAMOND = "diamond of 5";
    static final String CHAIN = "chain of 50";
    static final String FAN = "50 computeds, each observed";

    /** Boxed beforehand, so that a set allocates nothing for its argument. */
    static final Integer[] VALUES = IntStream.range(1000, 1256).boxed().toArray(Integer[]::new);

    private final StatePeer<?> peer;
    private int steps;
    private int seen;

    StateGraph(String peerName, String shape) {
        peer = StatePeers.named(peerName);
        int expected = build(peer, shape, VALUES[2]);
        step();
        if (step() != expected) {
            throw new IllegalStateException(peerName + " gave " + seen + " for the " + shape + ", not " + expected);
        }
    }

    /** Builds the graph, and returns what the last observer sees when the source has that value. */
    private <N> int build(StatePeer<N> library, String shape, int value) {
        N end = library.source();
        switch (shape) {
            case SINGLE -> {
                library.observe(end, this::see);
                return value;
            }
            case DIAMOND -> {
                List<N> sides = new ArrayList<>();
                for (int i = 0; i < 5; i++) {
                    sides.add(library.map(library.source(), input -> input + 1));
                }
                library.observe(library.sum(sides), this::see);
                return 5 * (value + 1);
            }
            case CHAIN -> {
                for (int i = 0; i < 50; i++) {
                    end = library.map(end, input -> input + 1);
                }
                library.observe(end, this::see);
                return value + 50;
            }
            case FAN -> {
                for (int i = 0; i < 50; i++) {
                    library.observe(library.map(end, input -> input + 1), this::see);
                }
                return value + 1;
            }
            default -> throw new IllegalArgumentException("No such shape: " + shape);
        }
    }

    private void see(Integer value) {
        seen = value;
    }

    /** Sets the source, and returns the last value that an observer has seen. */
    int step() {
        peer.set(VALUES[++steps & (VALUES.length - 1)]);
        return seen;
    }

    @Override
    public void close() throws Exception {
        if (peer instanceof AutoCloseable resource) {
            resource.close();
        }
    }
}
