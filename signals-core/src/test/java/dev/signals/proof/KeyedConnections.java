package dev.signals.proof;

import dev.signals.ConnectOptions;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import java.util.HashSet;
import java.util.Set;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** A signal's unique connections are a linearizable set of keys, in scenarios that Lincheck makes up. */
@Param(name = "key", gen = IntGen.class, conf = "0:1")
public final class KeyedConnections {
    private final MutableSignal<int[]> signal = new MutableSignal<>();

    @Operation(params = "key")
    public void connect(int key) {
        signal.connectWith(ConnectOptions.of(ConnectionType.DIRECT).unique().key(key), calls -> calls[key]++);
    }

    @Operation(params = "key")
    public boolean disconnect(int key) {
        return signal.disconnectKey(key);
    }

    @Operation(params = "key")
    public int callsInOneEmit(int key) {
        int[] calls = new int[2];
        signal.emit(calls);
        return calls[key];
    }

    @Operation
    public int count() {
        return signal.connectionCount();
    }

    /** The sequential specification. */
    public static final class Specification {
        private final Set<Integer> keys = new HashSet<>();

        public void connect(int key) {
            keys.add(key);
        }

        public boolean disconnect(int key) {
            return keys.remove(key);
        }

        public int callsInOneEmit(int key) {
            return keys.contains(key) ? 1 : 0;
        }

        public int count() {
            return keys.size();
        }
    }
}
