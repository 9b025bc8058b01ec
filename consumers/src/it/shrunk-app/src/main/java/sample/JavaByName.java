package sample;

import static sample.ChecksKt.expect;
import static sample.ChecksKt.expectText;

import dev.signals.Args2;
import dev.signals.MutableProperty;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal3;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.loop.EventLoop;
import dev.signals.meta.Invokable;
import dev.signals.meta.MetaObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Connections by name between Java classes, whose signals' types are known only from generic signatures. */
final class JavaByName {
    private JavaByName() {}

    private abstract static class Control<T> extends SignalObject {
        final MutableSignal<T> picked = new MutableSignal<>(this);
    }

    private static final class Slider extends Control<String> {
        private final MutableSignal<Integer> moved = new MutableSignal<>(this);
        final MutableSignal0 released = new MutableSignal0(this);
        final MutableSignal3<Integer, Long, List<String>> marked = new MutableSignal3<>(this);
        final MutableQuery<Args2<Integer, Integer>, Integer> adding = new MutableQuery<>(this);
        public final MutableProperty<Integer> step = new MutableProperty<>(this, 1);

        public Signal<Integer> moved() {
            return moved;
        }
    }

    /** A raw type stands for one whose generic signature a shrinker has removed, which depends on its version. */
    @SuppressWarnings("rawtypes")
    private static final class Speaker extends SignalObject {
        public final MutableProperty<Integer> volume = new MutableProperty<>(this, 0);
        final MutableSignal erased = new MutableSignal<Integer>(this);
    }

    private static final class Display extends SignalObject {
        final List<String> shown = new ArrayList<>();

        @Invokable
        private void show(int number) {
            shown.add("number " + number);
        }

        @Invokable
        private void show(String text) {
            shown.add("text " + text);
        }

        @Invokable
        void mark(int first, long second, List<Integer> wrong) {}

        @Invokable
        int add(int first, int second) {
            return first + second;
        }

        @Invokable
        void on_zoom_released() {
            shown.add("released");
        }
    }

    static void addTo(Checks checks) {
        checks.verify("a signal's type arguments choose the overload", () -> {
            Slider slider = new Slider();
            Display display = new Display();
            MetaObject.connect(slider, "moved(int)", display, "show");
            MetaObject.connect(slider, "picked(String)", display, "show");
            MetaObject.connect(slider, "stepChanged(int)", display, "show");
            slider.moved.emit(3);
            slider.picked.emit("max");
            MetaObject.writeProperty(slider, "step", 2);
            expect(display.shown, Arrays.asList("number 3", "text max", "number 2"));
        });

        checks.verify("a signal is found though its type arguments are gone", () -> {
            Speaker speaker = new Speaker();
            Display display = new Display();
            MetaObject.connect(speaker, "volumeChanged(int)", display, "show(int)");
            MetaObject.connect(speaker, "erased(int)", display, "show(int)");
            speaker.volume.set(4);
            MetaObject.invoke(speaker, "erased(int)", 5);
            expect(display.shown, Arrays.asList("number 4", "number 5"));
        });

        checks.verify("a mismatch of type arguments is refused", () -> {
            String message = "";
            try {
                MetaObject.connect(new Slider(), "marked", new Display(), "mark");
            } catch (IllegalArgumentException refused) {
                message = refused.getMessage();
            }
            expectText(message, "List<String>");
        });

        checks.verify("queries and calls go by name", () -> {
            Slider slider = new Slider();
            Display display = new Display();
            MetaObject.connect(slider, "adding(int, int)", display, "add");
            expect(slider.adding.askLast(new Args2<>(1, 2)), 3);
            try (EventLoop loop = EventLoop.start("display")) {
                display.moveTo(loop);
                expect(MetaObject.invokeAndWait(display, "add", 20, 22), 42);
            }
        });

        checks.verify("slots are connected and disconnected by their names", () -> {
            Display form = new Display();
            Slider zoom = new Slider();
            zoom.setObjectName("zoom");
            zoom.setParent(form);
            MetaObject.connectSlotsByName(form);
            MetaObject.connect(zoom, "destroyed(SignalObject)", form, "on_zoom_released");
            zoom.released.emit();
            expect(MetaObject.disconnect(zoom, "released", form, null), true);
            zoom.released.emit();
            zoom.close();
            expect(form.shown, Arrays.asList("released", "released"));
        });
    }
}
