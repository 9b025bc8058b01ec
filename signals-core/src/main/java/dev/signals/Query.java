package dev.signals;

import dev.signals.engine.connections.Inquiry;
import org.jspecify.annotations.Nullable;

/**
 * A signal whose slots return answers. Others can connect to it, but only a {@link MutableQuery} can ask. Connect as {@code DIRECT} or {@code BLOCKING_QUEUED}: a queued
 * slot cannot answer, so {@code QUEUED} is refused at connect, and {@code AUTO} fails when asked from another loop. For
 * no argument or several, {@code T} is {@link Args0}, {@link Args2} or {@link Args3}.
 */
public abstract class Query<T extends @Nullable Object, R extends @Nullable Object>
        extends Connectable<Responder<? super T, ? extends R>> {
    Query(@Nullable SignalObject owner, @Nullable String name) {
        super(owner, name);
    }

    @Override
    final Slot<Inquiry<T, R>> unpacking(Responder<? super T, ? extends R> slot) {
        return ask -> {
            // A link with a receiver has asked already, on the asker's thread; a plain one has not.
            if (!ask.isSatisfied()) {
                ask.answer(slot.answer(ask.value()));
            }
        };
    }
}
