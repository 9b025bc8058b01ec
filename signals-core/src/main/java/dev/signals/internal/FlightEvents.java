package dev.signals.internal;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;
import org.jspecify.annotations.Nullable;

/** The library's JFR events. Until a recorder exists they cost one read, and their classes are not loaded. */
public final class FlightEvents {
    private FlightEvents() {}

    /** Starts timing a slot; returns null if nobody records. */
    public static @Nullable Object beginSlot() {
        return Platform.HAS_JFR && Jdk.hasRecorder() ? SlowSlot.start() : null;
    }

    /** Starts timing a wait; returns null if nobody records. */
    public static @Nullable Object beginWait() {
        return Platform.HAS_JFR && Jdk.hasRecorder() ? LongWait.start() : null;
    }

    /** Ends what {@link #beginSlot} returned. */
    public static void endSlot(Object event, Object connection) {
        SlowSlot.finish(event, connection);
    }

    /** Ends what {@link #beginWait} returned. */
    public static void endWait(Object event, Object wait) {
        LongWait.finish(event, wait);
    }

    @JdkOnly
    private static final class Jdk {
        static boolean hasRecorder() {
            return FlightRecorder.isInitialized();
        }
    }

    @JdkOnly
    @Name("dev.signals.SlowSlot")
    @Label("Slow Slot")
    @Description("A queued or blocking-queued slot kept its loop busy")
    @Category("Signals")
    @Threshold("20 ms")
    @StackTrace(false)
    static final class SlowSlot extends Event {
        @Label("Connection")
        String connection = "";

        static @Nullable Object start() {
            SlowSlot event = new SlowSlot();
            if (!event.isEnabled()) {
                return null;
            }
            event.begin();
            return event;
        }

        static void finish(Object started, Object connection) {
            SlowSlot event = (SlowSlot) started;
            event.end();
            if (event.shouldCommit()) {
                event.connection = connection.toString();
                event.commit();
            }
        }
    }

    @JdkOnly
    @Name("dev.signals.LongWait")
    @Label("Long Blocking Wait")
    @Description("A thread waited for a slot, for room in a queue, or for a loop to end")
    @Category("Signals")
    @Threshold("20 ms")
    static final class LongWait extends Event {
        @Label("Waited For")
        String waitedFor = "";

        static @Nullable Object start() {
            LongWait event = new LongWait();
            event.begin();
            return event.isEnabled() ? event : null;
        }

        static void finish(Object started, Object wait) {
            LongWait event = (LongWait) started;
            event.end();
            if (event.shouldCommit()) {
                event.waitedFor = wait.toString();
                event.commit();
            }
        }
    }
}
