package orders;

import dev.signals.SignalObject;
import dev.signals.interop.Signals;
import dev.signals.loop.Loop;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.core.task.TaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

@Service
public class Shipping {
    private static final Logger LOG = LoggerFactory.getLogger(Shipping.class);
    private final SignalObject receiver;

    Shipping(Orders orders, TaskExecutor applicationTaskExecutor, JdbcTemplate jdbc, Status status) {
        Loop lane = Loop.serial("shipping", applicationTaskExecutor);
        lane.setErrorHandler((error, source) -> LOG.error("Failure in {}", source, error));
        receiver = new SignalObject(lane);
        orders.placed().connect(receiver, order -> {
            jdbc.update("insert into shipments values (?, ?)", order.id(), MDC.get("request"));
            status.countShipment();
        });
    }

    @PreDestroy
    void finish() {
        Signals.drainAndClose(receiver, Duration.ofSeconds(20));
    }
}
