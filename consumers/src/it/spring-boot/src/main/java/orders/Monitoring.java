package orders;

import dev.signals.Diagnostics;
import dev.signals.Diagnostics.Registration;
import dev.signals.LoopStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import org.slf4j.MDC;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Spring closes each registration at shutdown. */
@Configuration
class Monitoring {
    @Bean
    Registration loggingContext() {
        return Diagnostics.carryContext(
                MDC::getCopyOfContextMap, map -> MDC.setContextMap(map != null ? map : Map.of()));
    }

    @Bean
    Registration signalMetrics(MeterRegistry meters) {
        Gauge.builder("signals.pending", () -> pending("shipping"))
                .tag("loop", "shipping")
                .register(meters);
        return Diagnostics.onCall(call -> {
            Tags tags = Tags.of("signal", call.signalName(), "loop", call.loopName());
            meters.timer("signals.wait", tags).record(call.waitTime());
            meters.timer("signals.run", tags.and("failed", "" + (call.failure() != null)))
                    .record(call.runTime());
        });
    }

    private static int pending(String name) {
        return Diagnostics.loops().stream()
                .filter(loop -> loop.name().equals(name))
                .mapToInt(LoopStatus::pendingCount)
                .sum();
    }
}
