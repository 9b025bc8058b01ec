package orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.transaction.support.TransactionTemplate;

@Timeout(120)
class OrderServiceTest {
    /** The database outlives the context, so that a test can see what the shutdown wrote. */
    private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";

    private final JdbcTemplate database = new JdbcTemplate(new DriverManagerDataSource(url, "sa", ""));
    private final ConfigurableApplicationContext context = SpringApplication.run(
            OrderService.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.datasource.url=" + url,
            "--spring.task.execution.pool.core-size=1",
            "--spring.lifecycle.timeout-per-shutdown-phase=100ms");
    private final Orders orders = context.getBean(Orders.class);
    private final MeterRegistry meters = context.getBean(MeterRegistry.class);

    @AfterEach
    void close() {
        context.close();
    }

    @Test
    void closingTheContextRunsAll300QueuedCallsEachInItsRequestsContext() {
        CompletableFuture<Void> release = new CompletableFuture<>();
        context.getBean("applicationTaskExecutor", Executor.class).execute(release::join);
        for (int id = 0; id < 300; id++) {
            try (MDC.MDCCloseable request = MDC.putCloseable("request", "request " + id)) {
                orders.place(new Order(id, "tea"));
            }
        }
        assertThat(meters.get("signals.pending").gauge().value()).isEqualTo(300);

        // The executor stays busy until the shutdown waits in drainAndClose, or has ended without doing so.
        Thread closing = new Thread(context::close);
        closing.start();
        await().until(() -> !closing.isAlive()
                || Arrays.stream(closing.getStackTrace())
                        .anyMatch(frame -> frame.getMethodName().equals("drainAndClose")));
        release.complete(null);
        await().until(() -> !closing.isAlive());

        assertThat(database.queryForList("select request from shipments order by id", String.class))
                .isEqualTo(
                        IntStream.range(0, 300).mapToObj(id -> "request " + id).toList());
    }

    @Test
    void onlyACommittedOrderIsShippedTimedAndShownAsJson() {
        List<Order> emitted = new ArrayList<>();
        orders.placed().connect(emitted::add);
        TransactionTemplate transaction = context.getBean(TransactionTemplate.class);
        transaction.executeWithoutResult(status -> {
            orders.place(new Order(1, "tea"));
            status.setRollbackOnly();
        });
        transaction.executeWithoutResult(status -> {
            orders.place(new Order(2, "milk"));
            assertThat(emitted).isEmpty();
        });
        assertThat(emitted).containsExactly(new Order(2, "milk"));

        for (String timer : List.of("signals.wait", "signals.run")) {
            await().ignoreExceptions()
                    .until(() -> meters.get(timer)
                                    .tags("signal", "placed", "loop", "shipping")
                                    .timer()
                                    .count()
                            == 1);
        }
        assertThat(database.queryForList("select id from shipments", Integer.class))
                .containsExactly(2);
        WebTestClient.bindToApplicationContext(context)
                .build()
                .get()
                .uri("/status")
                .exchange()
                .expectBody()
                .json("{\"shipped\": 1, \"summary\": \"1 shipped\"}");
    }
}
