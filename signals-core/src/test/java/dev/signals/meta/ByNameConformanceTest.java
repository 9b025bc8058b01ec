package dev.signals.meta;

import static dev.signals.ConnectionType.AUTO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.ConnectOptions;
import dev.signals.MutableProperty;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.SignalObject;
import dev.signals.loop.DeadlockException;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.loop.Loop;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/**
 * The by-name scenarios observed on Qt 6.4.2. Where Qt warns and returns false, the call here throws, which is logged as
 * false. A test that differs in any other way quotes Qt's trace; docs/by-name.md gives the reasons.
 */
class ByNameConformanceTest {
    private final List<String> trace = new CopyOnWriteArrayList<>();

    @Test
    void string_normalisation() {
        Base s = new Base();
        Base r = new Base();
        connects("spaces", s, "two ( int , String ) ", r, "takeTwo( int,String )");
        connects("constRef", s, "two(int,final String)", r, "takeTwo(final int,String)");
        connects("paramNames", s, "two(int a,String b)", r, "takeTwo(int,String)");
        connects("wrongCase", s, "Two(int,String)", r, "takeTwo(int,String)");
        connects("noParens", s, "num", r, "take(int)");
        connects("voidArgs", s, "num(int)", r, "virt(void)");
        s.two.emit(1, "x");
        // Qt: paramNames=false, noParens=false, and so takeTwo only twice.
        expect("spaces=true constRef=true paramNames=true wrongCase=false noParens=true voidArgs=true"
                + " takeTwo(1,x) takeTwo(1,x) takeTwo(1,x)");
    }

    @Test
    void string_overloads() {
        Base s = new Base();
        Base r = new Base();
        // Signals cannot share a name; the slots do.
        connects("int", s, "overInt(int)", r, "take(int)");
        connects("string", s, "overString(String)", r, "take(String)");
        s.overInt.emit(1);
        s.overString.emit("x");
        expect("int=true string=true take(int:1) take(string:x)");
    }

    @Test
    void string_default_args() {
        Base s = new Base();
        Base r = new Base();
        connects("slot1", s, "num(int)", r, "def(int)");
        connects("slot0", s, "num(int)", r, "def()");
        connects("slot2", s, "num(int)", r, "def(int,int)");
        s.num.emit(1);
        connects("short", s, "opt()", r, "virt()");
        connects("full", s, "opt(int)", r, "take(int)");
        connects("shortToInt", s, "opt()", r, "take(int)");
        s.opt.emit(7);
        s.opt.emit(2);
        // Qt: short=true, and Base.virt before each take.
        expect("slot1=true slot0=true slot2=false def(1,6) def(5,6) short=false full=true shortToInt=false"
                + " take(int:7) take(int:2)");
    }

    @Test
    void string_mismatch() {
        Base s = new Base();
        Base r = new Base();
        connects("noSignal", s, "nope(int)", r, "take(int)");
        connects("noSlot", s, "num(int)", r, "nope(int)");
        connects("wrongType", s, "num(int)", r, "take(String)");
        connects("widening", s, "num(int)", r, "takeDouble(double)");
        connects("moreArgs", s, "num(int)", r, "takeTwo(int,String)");
        connects("skipFirst", s, "two(int,String)", r, "take(String)");
        connects("truncatedSignal", s, "two(int)", r, "take(int)");
        connects("fewerArgs", s, "two(int,String)", r, "take(int)");
        log("typedWidening=" + s.num.connect(r, r::takeDouble).isConnected());
        s.num.emit(1);
        s.two.emit(2, "x");
        expect("noSignal=false noSlot=false wrongType=false widening=false moreArgs=false skipFirst=false"
                + " truncatedSignal=false fewerArgs=true typedWidening=true takeDouble(1) take(int:2)");
    }

    @Test
    void string_visibility() {
        Base s = new Base();
        Base r = new Base();
        connects("private", s, "num(int)", r, "secret(int)");
        connects("invokable", s, "num(int)", r, "invokable(int)");
        connects("plain", s, "num(int)", r, "plain(int)");
        connects("signalAsSlot", s, "num(int)", r, "overInt(int)");
        s.num.emit(1);
        // Qt: signalAsSlot=false.
        expect("private=true invokable=true plain=false signalAsSlot=true secret(1) invokable(1)");
    }

    @Test
    void string_inheritance() {
        Derived s = new Derived();
        Derived r = new Derived();
        connects("virtual", s, "num(int)", r, "virt()");
        connects("shadowed", s, "num(int)", r, "shadowed()");
        connects("basePrivate", s, "num(int)", r, "secret(int)");
        s.num.emit(1);
        expect("virtual=true shadowed=true basePrivate=true Derived.virt Derived.shadowed secret(1)");
    }

    @Test
    void string_vs_typed() {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        s.sig.connect(a, a::slot);
        ConnectOptions unique = ConnectOptions.of(AUTO).unique();
        log("uniqueByName="
                + MetaObject.connect(s, "sig(int)", a, "slot(int)", unique).isConnected());
        s.sig.emit(1);
        s.sig2.connect(a, a::slot);
        MetaObject.connect(s, "sig2(int)", b, "slot(int)");
        log("nameRemovesTyped=" + MetaObject.disconnect(s, "sig2(int)", a, "slot(int)"));
        log("typedRemovesName=" + s.sig2.disconnect(b, b::slot));
        s.sig2.emit(2);
        expect("uniqueByName=true a(1)@main a(1)@main nameRemovesTyped=false typedRemovesName=false"
                + " a(2)@main b(2)@main");
    }

    @Test
    void wildcard_disconnect() {
        round("bySignal", "sig", false, null);
        round("byReceiver", null, true, null);
        round("bySlot", null, true, "slot");
        round("bySignalReceiver", "sig", true, null);
        expect("bySignal=true a(2)@main b(2)@main byReceiver=true b(1)@main b(2)@main bySlot=true a.other(1)@main"
                + " b(1)@main b(2)@main bySignalReceiver=true b(1)@main a(2)@main b(2)@main");
    }

    private void round(String key, String signal, boolean onlyA, String slot) {
        Node s = new Node("s");
        Node a = new Node("a");
        Node b = new Node("b");
        MetaObject.connect(s, "sig", a, "slot");
        MetaObject.connect(s, "sig", a, "other");
        MetaObject.connect(s, "sig", b, "slot");
        MetaObject.connect(s, "sig2", a, "slot");
        MetaObject.connect(s, "sig2", b, "slot");
        log(key + "=" + MetaObject.disconnect(s, signal, onlyA ? a : null, slot));
        s.sig.emit(1);
        s.sig2.emit(2);
    }

    @Test
    void wildcard_edges() {
        Node s = new Node("s");
        Node t = new Node("t");
        Node a = new Node("a");
        s.destroyed().connect(object -> log("destroyed:s"));
        s.sig.connect(a, v -> log("f(" + v + ")"));
        t.sig.connect(s, s::slot);
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.disconnect(null, null, a, null))
                .withMessageContaining("sender");
        attempt("slotWithoutReceiver", () -> MetaObject.disconnect(s, null, null, "slot"));
        log("context=" + MetaObject.disconnect(s, null, a, null));
        s.sig.emit(1);
        log("all=" + MetaObject.disconnect(s, null, null, null));
        t.sig.emit(2);
        s.close();
        log("deleted");
        expect("slotWithoutReceiver=false context=true all=true s(2)@main deleted");
    }

    @Test
    void invoke_same_thread() {
        try (EventLoop main = EventLoop.forCurrentThread()) {
            Node a = new Node("a");
            a.logsSender = true;
            log("ret=" + MetaObject.invoke(a, "x10", 1));
            MetaObject.invokeLater(a, "slot", 3);
            log("queued=true");
            MetaObject.invoke(a, "slot", 4);
            log("direct=true");
            main.processEvents();
        }
        // Qt also refuses a queued call that asks for a result; invokeLater has none to ask for.
        expect("a.x10(1)@main ret=10 queued=true a(4)@main sender=null direct=true a(3)@main sender=null");
    }

    @Test
    void invoke_cross_thread() {
        try (EventLoop worker = EventLoop.start("W")) {
            Node a = new Node("a");
            a.moveTo(worker);
            CompletableFuture<Void> release = new CompletableFuture<>();
            worker.execute(release::join);
            // Qt's Auto queues here, and refuses to give a result. The caller says which it wants.
            MetaObject.invokeLater(a, "slot", 1);
            log("ret=" + MetaObject.invoke(a, "x10", 3));
            release.complete(null);
            log("ret=" + MetaObject.invokeAndWait(a, "x10", 4));
        }
        expect("a.x10(3)@main ret=30 a(1)@W a.x10(4)@W ret=40");
    }

    @Test
    void invoke_blocking_receiver_deleted() throws InterruptedException {
        CountDownLatch posted = new CountDownLatch(1);
        Node a = new Node("a");
        a.moveTo(Loop.of("idle", task -> posted.countDown(), () -> false));
        try (EventLoop worker = EventLoop.start("W")) {
            CompletableFuture<Object> ask =
                    CompletableFuture.supplyAsync(() -> MetaObject.invokeAndWait(a, "x10", 1), worker);
            posted.await();
            log("deleting");
            a.close();
            // Qt: blocking=true ret=-1, a success with no result.
            assertThatThrownBy(ask::join).cause().isInstanceOf(DeliveryException.class);
        }
        expect("deleting");
    }

    @Test
    void invoke_blocking_same_thread() {
        try (EventLoop main = EventLoop.forCurrentThread()) {
            Node a = new Node("a");
            // Qt warns and hangs.
            assertThatThrownBy(() -> MetaObject.invokeAndWait(a, "slot", 1)).isInstanceOf(DeadlockException.class);
            main.processEvents();
        }
        expect("");
    }

    @Test
    void invoke_lookup() {
        Base r = new Base();
        MetaObject.connect(r, "num", r, "take(int)");
        invokes("overload", r, "take", "x");
        invokes("defaults", r, "def");
        invokes("private", r, "secret", 1);
        invokes("invokable", r, "invokable", 2);
        invokes("signal", r, "num", 3);
        invokes("plain", r, "plain", 4);
        invokes("widening", r, "takeDouble", 5);
        invokes("extraArg", r, "virt", 6);
        invokes("missing", r, "nope");
        log("voidReturn=" + MetaObject.invoke(r, "take", 7));
        // Qt: voidReturn=false, with no call.
        expect("take(string:x) overload=true def(5,6) defaults=true secret(1) private=true invokable(2)"
                + " invokable=true take(int:3) signal=true plain=false widening=false extraArg=false missing=false"
                + " take(int:7) voidReturn=null");
    }

    @Test
    void slots_by_name() {
        Form form = new Form();
        form.setObjectName("form");
        Node ok = new Node("ok");
        ok.setParent(form);
        Node deep = new Node("deep_item");
        deep.setParent(ok);
        // Qt warns of on_missing_sig and connects the rest.
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MetaObject.connectSlotsByName(form))
                .withMessageContainingAll("on_missing_sig", "'missing'");
        assertThat(ok.sig.connectionCount() + deep.sig.connectionCount()).isZero();
        Node missing = new Node("missing");
        missing.setParent(form);
        MetaObject.connectSlotsByName(form);
        missing.close();

        ok.sig.emit(1);
        ok.sig2.emit(2);
        deep.sig.emit(3);
        form.ready.emit();
        Node late = new Node("missing");
        late.setParent(form);
        late.sig.emit(4);
        expect("ok_sig(1) ok_sig2() deep_item_sig(3) form_ready()");
    }

    @Test
    void slots_by_name_ambiguous() {
        SignalObject form = new TwinForm();
        Node first = new Node("twin");
        Node second = new Node("twin");
        first.setParent(form);
        second.setParent(form);
        // Qt takes the first twin, and connects it again at the second call.
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MetaObject.connectSlotsByName(form))
                .withMessageContainingAll("on_twin_sig", "ambiguous");
        second.setObjectName("other");
        assertThat(MetaObject.connectSlotsByName(form)).hasSize(1);
        first.sig.emit(1);
        second.sig.emit(2);
        assertThat(MetaObject.connectSlotsByName(form)).isEmpty();
        first.sig.emit(4);
        expect("twin_sig(1) twin_sig(4)");
    }

    @Test
    void inherits_class_name() {
        MetaObject d = MetaObject.of(new Derived());
        assertThat(d.className()).isEqualTo(Derived.class.getName());
        assertThat(d.superClass().className()).isEqualTo(Base.class.getName());
        for (String name : List.of("Derived", "Base", "SignalObject", "Node", "base")) {
            log(name + "=" + d.inherits(name));
        }
        MetaObject u = MetaObject.of(new Unmarked());
        // Qt: class=Derived Unmarked=false.
        assertThat(u.className()).isEqualTo(Unmarked.class.getName());
        log("Unmarked=" + u.inherits("Unmarked"));
        expect("Derived=true Base=true SignalObject=true Node=false base=false Unmarked=true");
    }

    @Test
    void property_notify() {
        Counter c = new Counter();
        c.valueChanged.connect(v -> log("valueChanged(" + v + ")"));
        c.field.changed().connect(v -> log("fieldChanged(" + v + ")"));
        c.silentChanged.connect(v -> log("silentChanged(" + v + ")"));
        MetaObject.writeProperty(c, "value", 1);
        MetaObject.writeProperty(c, "value", 1);
        MetaObject.writeProperty(c, "field", 2);
        MetaObject.writeProperty(c, "field", 2);
        MetaObject.writeProperty(c, "silent", 3);
        writes("convert", c, "value", "4");
        writes("bad", c, "value", "abc");
        writes("unknown", c, "nope", 5);
        attempt("nope", () -> MetaObject.readProperty(c, "nope"));
        log("notify=" + MetaObject.of(c).properties().get(2).notifySignal().name());
        c.blockSignals(true);
        MetaObject.writeProperty(c, "value", 6);
        c.blockSignals(false);
        log("value=" + MetaObject.readProperty(c, "value"));
        // Qt: c.set(4) valueChanged(4) convert=true, and nope=5.
        expect("c.set(1) valueChanged(1) c.set(1) fieldChanged(2) convert=false bad=false unknown=false nope=false"
                + " notify=valueChanged c.set(6) value=6");
    }

    private void connects(String key, SignalObject sender, String signal, SignalObject receiver, String slot) {
        attempt(key, () -> MetaObject.connect(sender, signal, receiver, slot).isConnected());
    }

    private void invokes(String key, Object target, String method, Object... arguments) {
        attempt(key, () -> MetaObject.invoke(target, method, arguments) == null);
    }

    private void writes(String key, Object target, String name, Object value) {
        attempt(key, () -> {
            MetaObject.writeProperty(target, name, value);
            return true;
        });
    }

    private void attempt(String key, Supplier<Object> step) {
        try {
            log(key + "=" + step.get());
        } catch (IllegalArgumentException refused) {
            log(key + "=false");
        }
    }

    private void log(String entry) {
        trace.add(entry);
    }

    private void logHere(String entry) {
        log(entry + (Thread.currentThread().getName().equals("W") ? "@W" : "@main"));
    }

    private void expect(String expected) {
        assertThat(String.join(" ", trace)).isEqualTo(expected);
    }

    class Node extends SignalObject {
        final MutableSignal<Integer> sig = new MutableSignal<>(this);
        final MutableSignal<Integer> sig2 = new MutableSignal<>(this);
        boolean logsSender;

        Node(String name) {
            setObjectName(name);
        }

        @Invokable
        void slot(int v) {
            logHere(objectName() + "(" + v + ")");
            if (logsSender) {
                log("sender=" + sender());
            }
        }

        @Invokable
        void other(int v) {
            logHere(objectName() + ".other(" + v + ")");
        }

        @Invokable
        int x10(int v) {
            logHere(objectName() + ".x10(" + v + ")");
            return 10 * v;
        }
    }

    @SuppressWarnings("UnusedMethod")
    class Base extends SignalObject {
        final MutableSignal<Integer> num = new MutableSignal<>(this);
        final MutableSignal2<Integer, String> two = new MutableSignal2<>(this);
        final MutableSignal<Integer> overInt = new MutableSignal<>(this);
        final MutableSignal<String> overString = new MutableSignal<>(this);
        final MutableSignal<Integer> opt = new MutableSignal<>(this);

        @Invokable
        void take(int v) {
            log("take(int:" + v + ")");
        }

        @Invokable
        void take(String t) {
            log("take(string:" + t + ")");
        }

        @Invokable
        void takeTwo(int v, String t) {
            log("takeTwo(" + v + "," + t + ")");
        }

        @Invokable
        void takeDouble(double v) {
            log("takeDouble(" + (int) v + ")");
        }

        // What @JvmOverloads makes of def(v: Int = 5, w: Int = 6).
        @Invokable
        void def() {
            def(5);
        }

        @Invokable
        void def(int v) {
            def(v, 6);
        }

        @Invokable
        void def(int v, int w) {
            log("def(" + v + "," + w + ")");
        }

        @Invokable
        void virt() {
            log("Base.virt");
        }

        @Invokable
        private void shadowed() {
            log("Base.shadowed");
        }

        @Invokable
        private void secret(int v) {
            log("secret(" + v + ")");
        }

        @Invokable
        public void invokable(int v) {
            log("invokable(" + v + ")");
        }

        public void plain(int v) {
            log("plain(" + v + ")");
        }
    }

    class Derived extends Base {
        @Override
        void virt() {
            log("Derived.virt");
        }

        @Invokable
        void shadowed() {
            log("Derived.shadowed");
        }
    }

    class Unmarked extends Derived {}

    class Form extends SignalObject {
        final MutableSignal0 ready = new MutableSignal0(this);

        @Invokable
        void on_ok_sig(int v) {
            log("ok_sig(" + v + ")");
        }

        @Invokable
        void on_ok_sig2() {
            log("ok_sig2()");
        }

        @Invokable
        void on_deep_item_sig(int v) {
            log("deep_item_sig(" + v + ")");
        }

        @Invokable
        void on_form_ready() {
            log("form_ready()");
        }

        @Invokable
        void on_missing_sig(int v) {
            log("missing_sig(" + v + ")");
        }
    }

    class TwinForm extends SignalObject {
        @Invokable
        void on_twin_sig(int v) {
            log("twin_sig(" + v + ")");
        }
    }

    class Counter extends SignalObject {
        final MutableSignal<Integer> valueChanged = new MutableSignal<>(this);
        final MutableSignal<Integer> silentChanged = new MutableSignal<>(this);
        final MutableProperty<Integer> field = new MutableProperty<>(this, 0);
        private int value;
        private int silent;

        public int getValue() {
            return value;
        }

        public void setValue(int v) {
            log("c.set(" + v + ")");
            if (v != value) {
                value = v;
                valueChanged.emit(v);
            }
        }

        public int getSilent() {
            return silent;
        }

        public void setSilent(int v) {
            silent = v;
        }
    }
}
