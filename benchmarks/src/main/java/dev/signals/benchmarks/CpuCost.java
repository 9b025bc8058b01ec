package dev.signals.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** What waiting costs: the CPU time of a consumer and its producer, which JMH does not measure. */
final class CpuCost {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private CpuCost() {}

    static String table(int calls) throws Exception {
        StringBuilder text = new StringBuilder(
                "| Peer | CPU per call at 1,000 calls a second, ns | CPU of the idle thread, ns a second |\n| --- | ---: | ---: |\n");
        for (String peer : List.of("signals", "executor")) {
            Timed owner = new Timed() {};
            Set<Thread> before = Thread.getAllStackTraces().keySet();
            Consumer<Message> send = IdleCall.sender(owner, peer);
            for (int i = 0; i < calls / 100 + 1; i++) {
                Message.burst(send);
            }
            Thread consumer = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> !before.contains(thread))
                    .findFirst()
                    .orElseThrow();
            pace(send, calls / 2);
            long start = cpu(consumer) + cpu(Thread.currentThread());
            pace(send, calls);
            long perCall = (cpu(consumer) + cpu(Thread.currentThread()) - start) / calls;
            Thread.sleep(10);
            start = cpu(consumer);
            Thread.sleep(calls / 2);
            long idle = (cpu(consumer) - start) * 1000 / (calls / 2);
            owner.release();
            text.append(String.format(Locale.ROOT, "| %s | %,d | %,d |\n", Score.nameOf(peer), perCall, idle));
        }
        return text.toString();
    }

    private static void pace(Consumer<Message> send, int calls) {
        for (int i = 0; i < calls; i++) {
            send.accept(Message.of(i));
            LockSupport.parkNanos(1_000_000);
        }
    }

    @SuppressWarnings("deprecation") // threadId() needs JDK 19.
    private static long cpu(Thread thread) {
        return THREADS.getThreadCpuTime(thread.getId());
    }
}
