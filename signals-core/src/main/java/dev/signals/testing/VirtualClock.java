package dev.signals.testing;

import dev.signals.internal.Checks;
import dev.signals.loop.LoopClock;
import dev.signals.spi.TimeSource;
import java.time.Duration;
import java.util.Comparator;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Time that moves only when told to. Alarms that are due together ring in the order they were set. */
final class VirtualClock implements LoopClock, TimeSource {
    private final TreeSet<Entry> alarms = new TreeSet<>(
            Comparator.<Entry, Duration>comparing(entry -> entry.due).thenComparingLong(entry -> entry.number));
    private Duration now = Duration.ZERO;
    private long count;

    @Override
    public Alarm after(Duration delay, Runnable action) {
        return set(Checks.notNegative(delay, "delay"), null, action);
    }

    @Override
    public Alarm every(Duration period, Runnable action) {
        return set(Checks.positive(period, "period"), period, action);
    }

    private synchronized Alarm set(Duration delay, @Nullable Duration period, Runnable action) {
        Entry entry = new Entry(fromNow(delay), period, Checks.notNull(action, "action"), count++);
        alarms.add(entry);
        return entry;
    }

    /** Wraps round after 292 years, as {@link System#nanoTime} may. */
    @Override
    @SuppressWarnings("JavaDurationGetSecondsGetNano")
    public synchronized long nanoTime() {
        return now.getSeconds() * 1_000_000_000 + now.getNano();
    }

    synchronized Duration now() {
        return now;
    }

    /** The time after {@code delay}, which is capped as the system clock caps it, so that "for ever" cannot overflow. */
    synchronized Duration fromNow(Duration delay) {
        return now.plusNanos(Checks.nanos(delay));
    }

    synchronized @Nullable Duration untilNextAlarm() {
        return alarms.isEmpty() ? null : alarms.first().due.minus(now);
    }

    /** Moves to the next alarm that is due by {@code end} and returns its action; with none, to {@code end}. */
    synchronized @Nullable Runnable moveTowards(Duration end) {
        if (alarms.isEmpty() || alarms.first().due.compareTo(end) > 0) {
            // A nested advance may have gone further already.
            now = end.compareTo(now) > 0 ? end : now;
            return null;
        }
        Entry next = alarms.first();
        Runnable action = next.action;
        alarms.remove(next);
        now = next.due;
        if (next.period != null) {
            next.due = fromNow(next.period);
            alarms.add(next);
        } else {
            next.action = null;
        }
        return action;
    }

    @Override
    public String toString() {
        return "virtual clock at " + now().toMillis() + " ms";
    }

    private final class Entry implements Alarm {
        final @Nullable Duration period;
        final long number;
        Duration due;

        @Nullable
        Runnable action;

        Entry(Duration due, @Nullable Duration period, Runnable action, long number) {
            this.due = due;
            this.period = period;
            this.action = action;
            this.number = number;
        }

        @Override
        public void cancel() {
            synchronized (VirtualClock.this) {
                alarms.remove(this);
                action = null;
            }
        }
    }
}
