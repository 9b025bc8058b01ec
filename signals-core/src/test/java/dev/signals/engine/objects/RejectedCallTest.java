package dev.signals.engine.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.MutableSignal;
import dev.signals.SignalObject;
import dev.signals.loop.Loop;
import dev.signals.testing.ManualLoop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class RejectedCallTest {
    @Test
    void aCallThatIsBeingRejectedDoesNotFollowAMoveBehindLaterCalls() {
        Queue<Runnable> beforeRejecting = new ArrayDeque<>();
        Loop lane = Loop.serial(task -> {
            if (!beforeRejecting.isEmpty()) {
                beforeRejecting.remove().run();
                throw new RejectedExecutionException("full");
            }
            task.run();
        });
        ManualLoop next = new ManualLoop();
        SignalObject receiver = new SignalObject(lane);
        MutableSignal<Integer> signal = new MutableSignal<>();
        List<Integer> got = new ArrayList<>();
        Connection connection = signal.connect(receiver, got::add);

        // The handler stands for other threads, which move the receiver and emit between two rejections.
        lane.setErrorHandler((failure, source) -> {
            if (receiver.loop() == lane) {
                lane.execute(() -> receiver.moveTo(next));
                signal.emit(3);
            }
        });
        beforeRejecting.add(() -> {
            signal.emit(1);
            signal.emit(2);
        });
        receiver.invokeLater(() -> {});
        next.runUntilIdle();

        assertThat(got).containsExactly(3);
        assertThat(connection.droppedCount()).isEqualTo(2);
    }
}
