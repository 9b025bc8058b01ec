package dev.signals.interop;

import static dev.signals.interop.Support.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.spi.Inbox;
import dev.signals.spi.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;

/**
 * Races emitters, a consumer and one ending, on a connection that a seed chooses. Each value must meet exactly one fate: its
 * slot, the action of {@code onDropped}, or an exception for its emitter. Set {@code -Ddrops.rounds} for a longer run.
 */
class DropRaceTest {
    private static final int ROUNDS = Integer.getInteger("drops.rounds", 1500);
    private static final int EMITTERS = 2;
    private static final int VALUES = 40;

    @Test
    void eachValueIsDeliveredDroppedOrRefusedOnce() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (int seed = 0; seed < ROUNDS; seed++) {
                new Round(seed, threads).run();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static final class Round {
        private final Random random;
        private final String name;
        private final ExecutorService threads;
        private final EventLoop loop = EventLoop.start("consumer");
        private final SignalObject sender = new SignalObject();
        private final SignalObject receiver = new SignalObject(loop);
        private final MutableSignal<Integer> signal = new MutableSignal<>(sender);
        private final AtomicIntegerArray fates = new AtomicIntegerArray(EMITTERS * VALUES);

        /** The values whose emit ended before the connection did, and which it must therefore account for. */
        private final AtomicIntegerArray early = new AtomicIntegerArray(EMITTERS * VALUES);

        private final List<Throwable> strays = Collections.synchronizedList(new ArrayList<>());
        private final ConnectOptions options;
        private volatile boolean ending;

        Round(int seed, ExecutorService threads) {
            this.random = new Random(seed * 7919L);
            this.threads = threads;
            this.options = chooseOptions().<Integer>onDropped(fates::incrementAndGet);
            this.name = "seed " + seed + ", " + options;
            loop.setErrorHandler((error, source) -> {
                if (!(error instanceof DeliveryException)) {
                    strays.add(error);
                }
            });
        }

        private ConnectOptions chooseOptions() {
            ConnectOptions queued = ConnectOptions.of(ConnectionType.QUEUED);
            Duration brief = Duration.ofNanos(1 + random.nextInt(50_000));
            return switch (random.nextInt(9)) {
                case 0 -> queued;
                case 1, 2 -> queued.bounded(1 + random.nextInt(3), Overflow.values()[random.nextInt(4)]);
                case 3 -> queued.bounded(1, Overflow.WAIT).timeout(brief);
                case 4 -> queued.throttled(brief);
                case 5 -> queued.throttledFirst(brief);
                case 6 -> queued.debounced(brief);
                case 7 -> ConnectOptions.of(ConnectionType.BLOCKING_QUEUED);
                default -> ConnectOptions.of(ConnectionType.BLOCKING_QUEUED).timeout(brief);
            };
        }

        void run() throws Exception {
            List<Future<?>> running = new ArrayList<>();
            Runnable end = random.nextBoolean() ? connectSlot() : connectInbox(running);
            CountDownLatch underWay = new CountDownLatch(random.nextInt(EMITTERS * VALUES));
            for (int emitter = 0; emitter < EMITTERS; emitter++) {
                int first = emitter * VALUES;
                running.add(threads.submit(() -> emitFrom(first, underWay)));
            }
            await(underWay);
            ending = true;
            end.run();
            for (Future<?> task : running) {
                task.get();
            }
            receiver.close();
            loop.close();
            check();
        }

        private void emitFrom(int first, CountDownLatch underWay) {
            for (int value = first; value < first + VALUES; value++) {
                try {
                    signal.emit(value);
                } catch (DeliveryException refused) {
                    if (options.type() != ConnectionType.BLOCKING_QUEUED) {
                        fates.incrementAndGet(value);
                    }
                }
                early.set(value, ending ? 0 : 1);
                underWay.countDown();
            }
        }

        private Runnable connectSlot() {
            Connection connection = signal.connect(receiver, options, fates::incrementAndGet);
            List<Runnable> endings = List.of(
                    connection::disconnect,
                    receiver::close,
                    sender::close,
                    loop::closeNow,
                    loop::close,
                    () -> Signals.drainAndClose(receiver, Duration.ZERO),
                    () -> Signals.drainAndClose(receiver, Duration.ofSeconds(30)));
            return endings.get(random.nextInt(endings.size()));
        }

        private Runnable connectInbox(List<Future<?>> running) {
            Inbox<Integer> inbox =
                    EngineAccess.engine().subscribe(signal, options, "a consumer", new Inbox.Reader() {});
            boolean byTurns = random.nextBoolean();
            running.add(threads.submit(() -> {
                try (inbox) {
                    while (!inbox.isEnded()) {
                        take(inbox, byTurns);
                    }
                }
            }));
            return random.nextBoolean() ? inbox::close : sender::close;
        }

        private void take(Inbox<Integer> inbox, boolean byTurns) {
            Turn<Integer> turn = byTurns ? inbox.pollTurn() : null;
            if (turn != null) {
                fates.incrementAndGet(turn.value());
                turn.finish(null);
            } else if (!byTurns && inbox.poll() instanceof Integer value) {
                fates.incrementAndGet(value);
            } else {
                Thread.yield();
            }
        }

        /** The clock's thread may have claimed a value, and still be on its way to the action. */
        private void check() {
            long deadline = System.nanoTime() + Duration.ofSeconds(10).toNanos();
            for (int value = 0; value < fates.length(); value++) {
                while (fates.get(value) < early.get(value) && System.nanoTime() - deadline < 0) {
                    Thread.yield();
                }
                assertThat(fates.get(value))
                        .as("%s: the fates of %d", name, value)
                        .isBetween(early.get(value), 1);
            }
            assertThat(strays).as(name).isEmpty();
        }
    }
}
