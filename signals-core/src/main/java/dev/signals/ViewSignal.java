package dev.signals;

import dev.signals.engine.connections.ConnectionList;
import dev.signals.engine.connections.SignalView;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The signal that {@code map}, {@code filter} and {@code merge} return. Nobody but its sources can emit it. */
final class ViewSignal<T extends @Nullable Object> extends Signal<T> {
    private final String operator;
    private final List<Signal<?>> sources;
    private final UnaryOperator<@Nullable Object> function;

    ViewSignal(String operator, List<Signal<?>> sources, UnaryOperator<@Nullable Object> function) {
        super(null, null);
        this.operator = operator;
        this.sources = sources;
        this.function = function;
    }

    @Override
    void prepare(ConnectionList list) {
        list.watch(new SignalView(sources.size(), index -> sources.get(index).list(), function));
    }

    @Override
    boolean isLazy() {
        return sources.stream().anyMatch(Connectable::isLazy);
    }

    @Override
    public String toString() {
        return "a " + operator + " of " + (sources.size() == 1 ? sources.get(0) : sources.size() + " signals");
    }
}
