package dev.signals.meta;

import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.ConnectOptions;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.Overflow;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.support.Garbage;
import dev.signals.testing.ManualLoop;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;

class SnapshotTest {
    private final ManualLoop ui = new ManualLoop("ui");
    private final ManualLoop io = new ManualLoop("io");

    static class Part extends SignalObject {
        final MutableProperty<Integer> level = new MutableProperty<>(this, 0);
        private final MutableSignal<Integer> _sent = new MutableSignal<>(this);

        Part(String name) {
            setObjectName(name);
        }

        Signal<Integer> getSent() {
            return _sent;
        }

        @Invokable
        void take(int value) {}
    }

    private Snapshot busyWindow() {
        Part window = new Part("window");
        Part button = new Part("button");
        Part disk = new Part("disk");
        button.setParent(window);
        window.moveTo(ui);
        disk.moveTo(io);
        MetaObject.connect(
                button, "sent", disk, "take", ConnectOptions.of(QUEUED).bounded(2, Overflow.DROP_OLDEST));
        button.getSent().forwardTo(window._sent);
        window.level.changed().connect(value -> {});
        disk.getSent().connect(window, window::take).setBlocked(true);
        List.of(1, 2, 3).forEach(button._sent::emit);
        return Snapshot.of(button, window);
    }

    @Test
    void textShowsTheTreeWithTypesLoopsAndCounts() {
        assertThat(busyWindow().toText()).isEqualTo("""
                Part 'window' on loop 'ui'
                  levelChanged -> a lambda in SnapshotTest [DIRECT, 0 pending, 0 dropped]
                  Part 'button' on loop 'ui'
                    sent -> take(int) of Part 'disk' on loop 'io' [QUEUED bounded(2, DROP_OLDEST), 2 pending, 1 dropped]
                    sent -> signal sent of Part 'window' on loop 'ui' [AUTO, 3 pending, 0 dropped]
                Part 'disk' on loop 'io', outside
                  sent -> SnapshotTest$Part::take of Part 'window' on loop 'ui' [AUTO blocked, 0 pending, 0 dropped]
                """);
    }

    @Test
    void theDiagramGroupsObjectsByLoop() {
        assertThat(busyWindow().toMermaid()).isEqualTo("""
                flowchart LR
                  subgraph loop0["loop 'ui'"]
                    n0["Part 'window'"]
                    n1["Part 'button'"]
                  end
                  subgraph loop2["loop 'io'"]
                    n2["Part 'disk', outside"]
                  end
                  n0 -->|"levelChanged<br>DIRECT"| slot0(["a lambda in SnapshotTest"])
                  n0 -.- n1
                  n1 -->|"sent<br>to take(int)<br>QUEUED bounded(2, DROP_OLDEST), 2 pending, 1 dropped"| n2
                  n1 -->|"sent<br>to signal sent<br>AUTO, 3 pending"| n0
                  n2 -->|"sent<br>to SnapshotTest#36;Part#58;#58;take<br>AUTO blocked"| n0
                """);
    }

    @Test
    void namesStayText() {
        String name = "\"]; end\n<b>#1;`$$x$$` %%{init} direction TB\u202e|";
        SignalObject object = new SignalObject(new ManualLoop(name));
        object.setObjectName(name);
        MutableSignal<Integer> signal = new MutableSignal<>(object, name);
        signal.connect(object, value -> {});
        Snapshot snapshot = Snapshot.of(object, signal);

        assertThat(snapshot.toText()).contains("end\\n<b>", "TB\\u202e|").doesNotContain("\u202e");
        assertThat(snapshot.toText().lines()).hasSize(2);
        String labelsEmptied = snapshot.toMermaid().replaceAll("\"(?:[\\w (),']|#\\d+;|<br>)+\"", "_");
        assertThat(labelsEmptied).isEqualTo("flowchart LR\n  subgraph loop0[_]\n    n0[_]\n  end\n  n0 -->|_| n0\n");
        assertThat(snapshot.toMermaid()).doesNotContain("direction TB");

        object.setObjectName("\ufb02\u00b0\u00b035\u00b6\u00df");
        assertThat(Snapshot.of(object).toMermaid()).contains("\ufb02#8288;#176;#176;35#182;#8288;\u00df");
    }

    @Test
    void anObjectWithSignalsInItsFieldsCanBeARoot() {
        class Model {
            final SignalObject core = new SignalObject();
            final MutableSignal<Integer> owned = new MutableSignal<>(core);
            final MutableSignal<Integer> free = new MutableSignal<>();
        }
        Model model = new Model();
        model.owned.forwardTo(model.free);
        model.free.connect(value -> {});
        assertThat(Snapshot.of(model).toText()).isEqualTo("""
                Model
                  free -> a lambda in SnapshotTest [DIRECT, 0 pending, 0 dropped]
                  owned -> signal free of Model [AUTO, 0 pending, 0 dropped]
                """);
        assertThat(Snapshot.of(model.free).toText()).startsWith("a signal\n  (a signal) -> a lambda");
        MetaObjectTest.refused(() -> Snapshot.of("text"), "snapshot of String");
    }

    @Test
    void twinsAreToldApartAndStatesShown() {
        Part first = new Part("twin");
        Part second = new Part("twin");
        first.blockSignals(true);
        second.close();
        assertThat(Snapshot.of(first, List.of(second, first)))
                .hasToString("Part 'twin', signals blocked\nPart 'twin' #2, closed\n");
    }

    @Test
    void aTreeOfAnyDepthGivesTextOfLinearSize() {
        int depth = 20_000;
        SignalObject root = new SignalObject();
        SignalObject last = root;
        for (int i = 0; i < depth; i++) {
            last = new SignalObject(last);
        }
        Snapshot snapshot = Snapshot.of(root);
        assertThat(snapshot.toText())
                .endsWith("(depth 20000) SignalObject #20001\n")
                .hasSizeLessThan(depth * 120);
        assertThat(snapshot.toMermaid()).endsWith("n19999 -.- n20000\n");
    }

    @Test
    void aSnapshotKeepsNothingAlive() {
        Part part = new Part("passing");
        MetaObject.connect(part, "sent", part, "take");
        Snapshot snapshot = Snapshot.of(part);
        WeakReference<Object> gone = new WeakReference<>(part);
        part = null;
        assertThat(Garbage.isCollected(gone)).isTrue();
        assertThat(snapshot.toText()).contains("sent -> take(int)");
    }
}
