package orders;

import dev.signals.MutableSignal;
import dev.signals.Signal;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

@Service
public class Orders {
    private final MutableSignal<Order> placed = new MutableSignal<>(null, "placed");
    private final JdbcTemplate jdbc;

    Orders(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    public Signal<Order> placed() {
        return placed;
    }

    @Transactional
    public void place(Order order) {
        jdbc.update("insert into orders values (?, ?)", order.id(), order.item());
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                placed.emit(order);
            }
        });
    }
}
