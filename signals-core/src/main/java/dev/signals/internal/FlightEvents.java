package dev.signals.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import jdk.jfr.AnnotationElement;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.EventFactory;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;
import jdk.jfr.ValueDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * The library's Java Flight Recorder events. Until a recorder exists, each costs one read.
 *
 * <p>The events are defined at run time, and not as subclasses of {@link Event}. A shrinker would strip a subclass of
 * its annotations and fields, and could inline its use into a class that must also load where there is no JFR.
 */
public final class FlightEvents {
    private FlightEvents() {}

    /** Starts timing a slot. Returns null if no recording wants the event. */
    public static @Nullable Object beginSlot() {
        return Platform.HAS_JFR && hasRecorder() ? Kind.SLOW_SLOT.begin() : null;
    }

    /** Starts timing a wait. Returns null if no recording wants the event. */
    public static @Nullable Object beginWait() {
        return Platform.HAS_JFR && hasRecorder() ? Kind.LONG_WAIT.begin() : null;
    }

    /** Ends the event that {@link #beginSlot} returned. */
    public static void endSlot(Object event, Object connection, String loop) {
        end(event, connection, loop);
    }

    /** Ends the event that {@link #beginWait} returned. */
    public static void endWait(Object event, Object wait) {
        end(event, wait, null);
    }

    @JdkOnly
    private static boolean hasRecorder() {
        return FlightRecorder.isInitialized();
    }

    @JdkOnly
    private static void end(Object begun, Object subject, @Nullable String loop) {
        Event event = (Event) begun;
        event.end();
        if (event.shouldCommit()) {
            event.set(0, subject.toString());
            if (loop != null) {
                event.set(1, loop);
            }
            event.commit();
        }
    }

    /** A type of event with text fields. */
    @JdkOnly
    private static final class Kind {
        static final Kind SLOW_SLOT = new Kind(
                "SlowSlot",
                "Slow Slot",
                "A queued slot, a suspending slot or an observer took long",
                false,
                textField("connection", "Connection"),
                textField("loop", "Loop"));
        static final Kind LONG_WAIT = new Kind(
                "LongWait",
                "Long Blocking Wait",
                "A thread waited for a slot, for room in a queue, or for a loop to end",
                true,
                textField("waitedFor", "Waited For"));

        private final EventFactory factory;
        private final EventType type;

        private Kind(String name, String label, String description, boolean withStackTrace, ValueDescriptor... fields) {
            List<AnnotationElement> annotations = new ArrayList<>();
            annotations.add(new AnnotationElement(Name.class, "dev.signals." + name));
            annotations.add(new AnnotationElement(Label.class, label));
            annotations.add(new AnnotationElement(Description.class, description));
            annotations.add(new AnnotationElement(Category.class, new String[] {"Signals"}));
            annotations.add(new AnnotationElement(Threshold.class, "20 ms"));
            annotations.add(new AnnotationElement(StackTrace.class, withStackTrace));
            factory = EventFactory.create(annotations, Arrays.asList(fields));
            type = factory.getEventType();
        }

        private static ValueDescriptor textField(String name, String label) {
            return new ValueDescriptor(
                    String.class, name, Collections.singletonList(new AnnotationElement(Label.class, label)));
        }

        @Nullable
        Object begin() {
            if (!type.isEnabled()) {
                return null;
            }
            Event event = factory.newEvent();
            event.begin();
            return event;
        }
    }
}
