package consumer;

import dev.signals.Diagnostics;
import dev.signals.MutableSignal0;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.slf4j.MDC;

/** The manual's logging recipe works on Logback 1.2, which gives null for an empty context and does not take it back. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        if (MDC.getCopyOfContextMap() != null
                || !MDC.getMDCAdapter().getClass().getName().contains("logback")) {
            throw new AssertionError("This is not the Logback that the check is for");
        }
        Diagnostics.carryContext(MDC::getCopyOfContextMap, map -> MDC.setContextMap(map != null ? map : Map.of()));

        List<Object> seen = new ArrayList<>();
        try (EventLoop loop = EventLoop.start("worker")) {
            loop.setErrorHandler((error, source) -> seen.add(error));
            MutableSignal0 saved = new MutableSignal0();
            saved.connect(new SignalObject(loop), () -> seen.add(MDC.get("request")));
            saved.emit();
            MDC.put("request", "7");
            saved.emit();
            MDC.clear();
            saved.emit();
        }
        if (!seen.equals(Arrays.asList(null, "7", null))) {
            throw new AssertionError("The slot saw " + seen);
        }
    }
}
