package dev.signals.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.ConnectionType;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import dev.signals.support.ChildJvm;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * Two threads emit to receivers that move between three loops, throw, and close. The signals and loops last for the
 * whole run, so whatever they keep of a round's receivers shows in the heap. The argument is the number of calls.
 */
final class SoakMain {
    private static final int EMITTERS = 2;
    private static final int STEPS_PER_ROUND = 2_000;
    private static final long MOST_GROWTH = 256 * 1024;
    private static final ConnectOptions QUEUED = ConnectOptions.of(ConnectionType.QUEUED);

    /** One signal, which each emitter emits at every {@code stride}th step. */
    private record Channel(MutableSignal<Value> signal, ConnectOptions options, boolean lossy, int stride) {
        Channel(ConnectOptions options, boolean lossy, int stride) {
            this(new MutableSignal<>(), options, lossy, stride);
        }

        int callsPerRound() {
            return EMITTERS * STEPS_PER_ROUND / stride;
        }
    }

    private record Value(int emitter, int number) {}

    private final List<Channel> channels = List.of(
            new Channel(QUEUED, false, 1),
            new Channel(ConnectOptions.of(ConnectionType.AUTO), false, 1),
            new Channel(QUEUED.bounded(512, Overflow.WAIT), false, 2),
            new Channel(QUEUED.bounded(64, Overflow.DROP_NEWEST), true, 4),
            new Channel(QUEUED.conflated(), true, 4),
            new Channel(ConnectOptions.of(ConnectionType.BLOCKING_QUEUED), false, 500));

    private final ExecutorService pool = Executors.newFixedThreadPool(2);
    private final ExecutorService emitters = Executors.newFixedThreadPool(EMITTERS);
    private final List<EventLoop> threads = List.of(EventLoop.start("soak-a"), EventLoop.start("soak-b"));
    private final List<Loop> loops = List.of(threads.get(0), threads.get(1), Loop.serial(pool));
    private final SplittableRandom random = new SplittableRandom(1);
    private final LongAdder moves = new LongAdder();
    private final LongAdder thrown = new LongAdder();
    private final LongAdder caught = new LongAdder();
    private long emitted;
    private long run;
    private long cancelled;
    private long dropped;
    private long closedEarly;

    public static void main(String[] args) throws Exception {
        ChildJvm.failFast();
        new SoakMain().soak(Long.parseLong(args[0]));
    }

    private void soak(long calls) throws Exception {
        for (Loop loop : loops) {
            loop.setErrorHandler((error, source) -> {
                assertThat(error).isInstanceOf(SlotFailure.class);
                caught.increment();
            });
        }
        long start = System.nanoTime();
        LongSummaryStatistics heap = new LongSummaryStatistics();
        for (int tenth = 1; tenth <= 10; tenth++) {
            while (emitted < calls / 10 * tenth) {
                round();
            }
            heap.accept(ChildJvm.liveHeap());
        }
        threads.forEach(EventLoop::close);
        emitters.shutdown();
        pool.shutdown();
        assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        assertThat(caught.sum()).as("failures caught or handled").isEqualTo(thrown.sum());
        assertThat(List.of(run, cancelled, dropped, moves.sum(), thrown.sum())).doesNotContain(0L);
        assertThat(heap.getMax() - heap.getMin()).as("spread of the live heap").isLessThan(MOST_GROWTH);
        System.out.printf(
                "RESULT soak: %,d calls = %,d run + %,d cancelled + %,d dropped; %,d moves, %,d early closes,"
                        + " %,d failures; live heap %,d to %,d KB; %d s%n",
                emitted,
                run,
                cancelled,
                dropped,
                moves.sum(),
                closedEarly,
                thrown.sum(),
                heap.getMin() / 1024,
                heap.getMax() / 1024,
                TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
    }

    private void round() throws Exception {
        List<Receiver> receivers = channels.stream().map(Receiver::new).toList();
        List<Callable<Void>> jobs = new ArrayList<>();
        for (int i = 0; i < EMITTERS; i++) {
            int emitter = i;
            jobs.add(() -> emitRound(emitter));
        }
        for (Future<Void> job : emitters.invokeAll(jobs)) {
            job.get();
        }
        receivers.forEach(Receiver::closeLater);
        for (Receiver receiver : receivers) {
            receiver.account();
        }
    }

    private Void emitRound(int emitter) {
        for (int step = 0; step < STEPS_PER_ROUND; step++) {
            for (Channel channel : channels) {
                try {
                    if (step % channel.stride == 0) {
                        channel.signal.emit(new Value(emitter, step / channel.stride));
                    }
                } catch (SlotFailure ofBlockingSlot) {
                    caught.increment();
                }
            }
        }
        return null;
    }

    /** Its counts are plain fields, so they also rely on a move to hand them to the next loop. */
    private final class Receiver extends SignalObject {
        private final Channel channel;
        private final Connection connection;
        private final SplittableRandom dice = random.split();
        private final CountDownLatch gone = new CountDownLatch(1);
        private final int[] next = new int[EMITTERS];
        private final int closeAt;
        private int calls;
        private int skipped;

        Receiver(Channel channel) {
            super(loops.get(random.nextInt(loops.size())));
            this.channel = channel;
            closeAt = dice.nextInt(8) == 0 ? 1 + dice.nextInt(channel.callsPerRound()) : -1;
            connection = channel.signal.connect(this, channel.options, this::receive);
            destroyed().connect(self -> gone.countDown());
        }

        private void receive(Value value) {
            int gap = value.number - next[value.emitter];
            if (isClosed() || !loop().isCurrent() || gap < 0 || (gap > 0 && !channel.lossy)) {
                throw new AssertionError("%s got %s on %s; it is due %d, closed: %s, on %s"
                        .formatted(channel.options, value, Loop.current(), next[value.emitter], isClosed(), loop()));
            }
            skipped += gap;
            next[value.emitter] = value.number + 1;
            int roll = dice.nextInt(500 / channel.stride + 4);
            if (++calls == closeAt) {
                close();
            } else if (roll == 0) {
                moves.increment();
                moveTo(loops.get((loops.indexOf(loop()) + 1) % loops.size()));
            } else if (roll == 1) {
                thrown.increment();
                throw new SlotFailure();
            }
        }

        void account() throws InterruptedException {
            assertThat(gone.await(1, TimeUnit.MINUTES))
                    .as("%s closed", connection)
                    .isTrue();
            long lost = connection.droppedCount();
            long rest = channel.callsPerRound() - calls - lost;
            if (calls == closeAt) {
                closedEarly++;
                assertThat(rest).as("cancelled calls of %s", channel.options).isNotNegative();
            } else {
                assertThat(rest)
                        .as("calls of %s that vanished", channel.options)
                        .isZero();
            }
            assertThat(lost)
                    .as("drops of %s, against the gaps that its slot saw", channel.options)
                    .isBetween((long) skipped, channel.lossy ? Long.MAX_VALUE : 0);
            emitted += channel.callsPerRound();
            run += calls;
            dropped += lost;
            cancelled += rest;
        }
    }

    private static final class SlotFailure extends RuntimeException {
        SlotFailure() {
            super(null, null, true, false);
        }
    }
}
