package orders;

import dev.signals.MutableProperty;
import dev.signals.Property;
import org.springframework.stereotype.Component;

/** State that other beans can observe, and that {@link StatusController} serves as JSON. */
@Component
public class Status {
    private final MutableProperty<Integer> shipped = new MutableProperty<>(0);
    private final Property<String> summary = shipped.map(count -> count + " shipped");

    public Property<Integer> getShipped() {
        return shipped;
    }

    public Property<String> getSummary() {
        return summary;
    }

    void countShipment() {
        shipped.update(count -> count + 1);
    }
}
