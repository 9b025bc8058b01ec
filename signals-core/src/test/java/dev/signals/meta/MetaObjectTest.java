package dev.signals.meta;

import static dev.signals.ConnectionType.AUTO;
import static dev.signals.ConnectionType.BLOCKING_QUEUED;
import static dev.signals.ConnectionType.DIRECT;
import static dev.signals.ConnectionType.QUEUED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signals.Args2;
import dev.signals.ConnectOptions;
import dev.signals.Connection;
import dev.signals.MutableQuery;
import dev.signals.MutableSignal;
import dev.signals.MutableSignal0;
import dev.signals.MutableSignal2;
import dev.signals.MutableSignal3;
import dev.signals.Signal;
import dev.signals.SignalObject;
import dev.signals.SignalTimer;
import dev.signals.loop.DeliveryException;
import dev.signals.loop.EventLoop;
import dev.signals.support.Garbage;
import dev.signals.testing.ManualLoop;
import dev.signals.testing.SignalSpy;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"UnusedMethod", "UnusedVariable"})
class MetaObjectTest {
    private final ManualLoop loop = new ManualLoop();
    private final Sender sender = new Sender();
    private final Receiver receiver = new Receiver();

    static class Sender extends SignalObject {
        final MutableSignal0 none = new MutableSignal0(this);
        final MutableSignal<Integer> number = new MutableSignal<>(this);
        final MutableSignal2<Integer, String> pair = new MutableSignal2<>(this);
        final MutableSignal3<Integer, String, Boolean> triple = new MutableSignal3<>(this);
        final MutableSignal<ArrayList<String>> names = new MutableSignal<>(this);
        final MutableQuery<Args2<Integer, String>, String> ask = new MutableQuery<>(this);
        final MutableSignal<Integer> ownerless = new MutableSignal<>();
        private final MutableSignal<Integer> hidden = new MutableSignal<>(this);
        private final MutableSignal<Integer> _shown = new MutableSignal<>(this);

        public Signal<? extends Integer> getShown() {
            return _shown;
        }
    }

    static class Receiver extends SignalObject {
        final List<Object> got = new CopyOnWriteArrayList<>();

        @Invokable
        void take(int value) {
            got.add(value);
        }

        @Invokable
        void take(String text) {
            got.add("text " + text);
        }

        @Invokable
        void either() {
            got.add("either()");
        }

        @Invokable
        void either(Number value) {
            got.add("either(Number)");
        }

        @Invokable
        void either(Object value) {
            got.add("either(Object)");
        }

        @Invokable
        void boxing(int value) {
            got.add("int");
        }

        @Invokable
        void boxing(Integer value) {
            got.add("Integer");
        }

        @Invokable
        String both(int value, String text) {
            got.add(text + value);
            return text + value;
        }

        @Invokable
        void all(int value, String text, boolean flag) {
            got.add(text + value + flag);
        }

        @Invokable
        void words(Collection<? extends CharSequence> words) {
            got.add(words);
        }

        @Invokable
        void counts(List<Integer> counts) {}

        @Invokable
        void date(java.sql.Date date) {}

        @Invokable
        void date(java.util.Date date) {}

        @Invokable
        private String thread() {
            got.add(sender());
            return Thread.currentThread().getName();
        }

        @Invokable
        void fail(Throwable failure) throws Throwable {
            throw failure;
        }

        public void unmarked(int value) {}
    }

    interface Greeter<T> {
        @Invokable
        String greet(T whom);

        @Invokable
        default String wave() {
            return "wave";
        }
    }

    static class Box<T> extends SignalObject {
        final MutableSignal<T> filled = new MutableSignal<>(this);

        @Invokable
        String put(T value) {
            return "Box";
        }
    }

    static class TextBox extends Box<String> implements Greeter<String> {
        @Invokable
        @Override
        String put(String value) {
            return "TextBox";
        }

        @Override
        public String greet(String whom) {
            return "hello " + whom;
        }
    }

    @Test
    void describesSignalsOfEveryKind() {
        assertThat(MetaObject.of(sender).signals())
                .map(MetaMethod::signature)
                .containsExactly(
                        "ask(Integer, String)",
                        "destroyed(SignalObject)",
                        "hidden(Integer)",
                        "names(ArrayList<String>)",
                        "none()",
                        "number(Integer)",
                        "ownerless(Integer)",
                        "pair(Integer, String)",
                        "shown(Integer)",
                        "triple(Integer, String, Boolean)");
        MetaMethod ask = MetaObject.of(sender).signals().get(0);
        assertThat(ask.parameterTypes()).containsExactly(Integer.class, String.class);
        assertThat(ask.returnType()).isEqualTo(String.class);
    }

    @Test
    void describesAnyObjectAndReadsItsClassOnce() {
        MetaObject text = MetaObject.of("text");
        assertThat(text).isSameAs(MetaObject.of(String.class));
        assertThat(text.className()).isEqualTo("java.lang.String");
        assertThat(text.superClass().superClass()).isNull();
        assertThat(List.of("String", "java.lang.Object", "CharSequence")).allMatch(text::inherits);
        assertThat(List.of("ring", "", "java.util.String")).noneMatch(text::inherits);
        assertThat(text.slots()).isEmpty();
        assertThat(MetaObject.of(new int[0]).signals()).isEmpty();
    }

    @Test
    void aGenericOverrideIsOneSlotWithItsRealTypes() {
        TextBox box = new TextBox();
        assertThat(MetaObject.of(box).slots())
                .map(MetaMethod::signature)
                .containsExactly("greet(String)", "put(String)", "wave()");
        assertThat(MetaObject.invoke(box, "put", "x")).isEqualTo("TextBox");
        assertThat(MetaObject.invoke(box, "greet", "you")).isEqualTo("hello you");
        assertThat(MetaObject.invoke(box, "wave")).isEqualTo("wave");
        refused(() -> MetaObject.connect(box, "filled", receiver, "take(int)"), "filled(String)", "take(int)");
    }

    @Test
    void anErasedTypeIsCheckedAtEachCall() {
        Box<Object> box = new Box<>();
        MetaObject.connect(box, "filled", receiver, "take(int)");
        MetaObject.connect(box, "filled", sender, "number");
        sender.number.connect(value -> receiver.got.add("forwarded"));
        box.filled.emit(1);
        refused(() -> box.filled.emit("x"), "take(int)", "(String)");
        refused(() -> box.filled.emit(null), "take(int)", "(null)");
        assertThat(receiver.got).containsExactly(1, "forwarded", "forwarded");
    }

    @Test
    void aSlotTakesTheFirstArguments() {
        for (String slot : List.of("all", "both", "take", "either()")) {
            MetaObject.connect(sender, "triple", receiver, slot);
        }
        sender.triple.emit(1, "a", true);
        assertThat(receiver.got).containsExactly("a1true", "a1", 1, "either()");
    }

    @Test
    void typeArgumentsMustAgree() {
        MetaObject.connect(sender, "names", receiver, "words");
        sender.names.emit(new ArrayList<>(List.of("a")));
        assertThat(receiver.got).containsExactly(List.of("a"));
        refused(() -> MetaObject.connect(sender, "names", receiver, "counts"), "ArrayList<String>", "List<Integer>");
    }

    @Test
    void errorsGiveNearMissesAndCandidates() {
        refused(() -> MetaObject.connect(sender, "nubmer", receiver, "take"), "Did you mean number(Integer)?");
        refused(() -> MetaObject.connect(sender, "number(long)", receiver, "take"), "Did you mean number(Integer)?");
        refused(() -> MetaObject.connect(sender, "xylophone", receiver, "take"), "There are: ask(");
        refused(() -> MetaObject.connect(sender, "number", receiver, "Take"), "take(String), take(int)?");
        refused(() -> MetaObject.connect(sender, "number", receiver, "unmarked"), "not marked @Invokable");
        refused(() -> MetaObject.invoke(receiver, "close"), "not marked @Invokable");
        refused(() -> MetaObject.invoke(receiver, "getClass"), "no slot or signal 'getClass'");
        refused(
                () -> MetaObject.connect(sender, "number", receiver, "either"),
                "ambiguous",
                "either(), either(Number), either(Object)");
        refused(() -> MetaObject.invoke(receiver, "date(Date)", 1), "Cannot pass (Integer)");
        refused(
                () -> MetaObject.connect(new Box<>(), "filled", receiver, "date(Date)"),
                "date(java.sql.Date)",
                "date(java.util.Date)");
        assertThat(sender.number.connectionCount()).isZero();
    }

    @Test
    void theSpellingChoosesBetweenIntAndInteger() {
        MetaObject.connect(sender, "number", receiver, "boxing(int)");
        MetaObject.connect(sender, "number", receiver, "boxing(java.lang.Integer)");
        sender.number.emit(1);
        assertThat(receiver.got).containsExactly("int", "Integer");
    }

    @Test
    void invokeTakesTheMostSpecificOverload() {
        MetaObject.invoke(receiver, "either", 1);
        MetaObject.invoke(receiver, "either", "x");
        MetaObject.invoke(receiver, "either(Any)", 1);
        MetaObject.invoke(receiver, "take", (Object) null);
        assertThat(receiver.got).containsExactly("either(Number)", "either(Object)", "either(Object)", "text null");
    }

    @Test
    void nullArgumentsAreNamed() {
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.connect(null, "a", receiver, "b"))
                .withMessageStartingWith("sender");
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.connect(sender, null, receiver, "b"))
                .withMessageStartingWith("signal");
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.connect(sender, "a", null, "b"))
                .withMessageStartingWith("receiver");
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.connect(sender, "a", receiver, null))
                .withMessageStartingWith("slot");
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.invoke(receiver, "take", (Object[]) null))
                .withMessageStartingWith("arguments");
        assertThatNullPointerException()
                .isThrownBy(() -> MetaObject.readProperty(null, "a"))
                .withMessageStartingWith("object");
    }

    @Test
    void optionsWorkAsOnAnyConnection() {
        receiver.moveTo(loop);
        Connection latest = MetaObject.connect(
                sender, "number", receiver, "take", ConnectOptions.of(QUEUED).conflated());
        Connection once = MetaObject.connect(
                sender,
                "number",
                receiver,
                "either()",
                ConnectOptions.of(DIRECT).singleShot());
        assertThat(MetaObject.connect(
                                sender,
                                "number(Int)",
                                receiver,
                                "take( n: Int )",
                                ConnectOptions.of(AUTO).unique())
                        .isConnected())
                .isFalse();
        sender.number.emit(1);
        sender.number.emit(2);
        loop.runUntilIdle();
        assertThat(receiver.got).containsExactly("either()", 2);
        assertThat(latest.droppedCount()).isEqualTo(1);
        assertThat(once.isConnected()).isFalse();

        sender.number.emit(3);
        receiver.close();
        loop.runUntilIdle();
        assertThat(receiver.got).hasSize(2);
        assertThat(MetaObject.connect(sender, "number", receiver, "take").isConnected())
                .isFalse();
    }

    @Test
    void aWeakConnectionLetsItsReceiverGo() {
        Receiver passing = new Receiver();
        Connection weak = MetaObject.connect(
                sender, "number", passing, "take", ConnectOptions.of(AUTO).weak());
        WeakReference<Object> gone = new WeakReference<>(passing);
        passing = null;
        assertThat(Garbage.isCollected(gone)).isTrue();
        assertThat(weak.isConnected()).isFalse();
    }

    @Test
    void blockingCallsRunOnTheReceiversLoop() {
        try (EventLoop worker = EventLoop.start("worker")) {
            receiver.moveTo(worker);
            MetaObject.connect(sender, "none", receiver, "thread", BLOCKING_QUEUED);
            sender.none.emit();
            assertThat(receiver.got).containsExactly(sender);
            assertThat(MetaObject.invokeAndWait(receiver, "thread")).isEqualTo("worker");

            CompletableFuture<Void> release = new CompletableFuture<>();
            worker.execute(release::join);
            try {
                assertThatThrownBy(() -> MetaObject.invokeAndWait(receiver, Duration.ofMillis(1), "take", 1))
                        .isInstanceOf(DeliveryException.class);
            } finally {
                release.complete(null);
            }
        }
        assertThat(receiver.got).doesNotContain(1);
    }

    @Test
    void aQueuedInvokeIsCheckedAtOnceAndKeepsItsArguments() {
        receiver.moveTo(loop);
        refused(() -> MetaObject.invokeLater(receiver, "take", 1.5), "(Double)");
        Object[] arguments = {1};
        MetaObject.invokeLater(receiver, "take", arguments);
        arguments[0] = 2;
        assertThat(receiver.got).isEmpty();
        loop.runUntilIdle();
        assertThat(receiver.got).containsExactly(1);
    }

    @Test
    void failuresComeOutUnwrapped() {
        Box<Throwable> source = new Box<>();
        MetaObject.connect(source, "filled", receiver, "fail");
        try (EventLoop worker = EventLoop.start("worker")) {
            Receiver far = new Receiver();
            far.moveTo(worker);
            List<Throwable> handled = new CopyOnWriteArrayList<>();
            worker.setErrorHandler((failure, from) -> handled.add(failure));
            for (Throwable failure : List.of(new IllegalStateException(), new IOException(), new AssertionError())) {
                assertThatThrownBy(() -> source.filled.emit(failure)).isSameAs(failure);
                assertThatThrownBy(() -> MetaObject.invoke(receiver, "fail", failure))
                        .isSameAs(failure);
                assertThatThrownBy(() -> MetaObject.invokeAndWait(far, "fail", failure))
                        .isSameAs(failure);
            }
            IOException queued = new IOException();
            MetaObject.invokeLater(far, "fail", queued);
            far.invokeAndWait(() -> null);
            assertThat(handled).containsExactly(queued);
        }
    }

    @Test
    void aSignalCanBeTheTarget() {
        Sender next = new Sender();
        next.moveTo(loop);
        ConnectOptions unique = ConnectOptions.of(AUTO).unique();
        for (String target : List.of("triple", "pair", "shown", "ownerless", "none")) {
            assertThat(MetaObject.connect(sender, "triple", next, target, unique)
                            .isConnected())
                    .isTrue();
            assertThat(MetaObject.connect(sender, "triple", next, target, unique)
                            .isConnected())
                    .isFalse();
        }
        next.triple.connect((a, b, c) -> receiver.got.add(b + a + c));
        next.pair.connect((a, b) -> receiver.got.add(b + a));
        next.getShown().connect(receiver.got::add);
        next.ownerless.connect(value -> receiver.got.add(-value));
        next.none.connect(() -> receiver.got.add("none"));
        sender.triple.emit(1, "a", true);
        assertThat(receiver.got).isEmpty();
        loop.runUntilIdle();
        assertThat(receiver.got).containsExactly("a1true", "a1", 1, -1, "none");

        assertThat(MetaObject.disconnect(sender, "triple", next, "triple")).isTrue();
        assertThat(MetaObject.disconnect(sender, null, next, "pair")).isTrue();
        assertThat(sender.triple.connectionCount()).isEqualTo(3);
    }

    @Test
    void aPrivateSignalCanBeHeardButNotEmitted() {
        MetaObject.connect(sender, "hidden", receiver, "take");
        sender.hidden.emit(1);
        refused(() -> MetaObject.invoke(sender, "hidden", 2), "keeps it private");
        refused(() -> MetaObject.invoke(sender, "_shown", 2), "Did you mean shown(Integer)?");
        refused(() -> MetaObject.connect(sender, "number", sender, "hidden"), "keeps it private");
        refused(() -> MetaObject.invoke(sender, "destroyed", sender), "only closing");
        assertThat(receiver.got).containsExactly(1);
    }

    @Test
    void aQueryIsAnsweredByASlotsResult() {
        MetaObject.connect(sender, "ask(int, String)", receiver, "both");
        assertThat(sender.ask.askAll(new Args2<>(1, "a"))).containsExactly("a1");
        assertThat(MetaObject.invoke(sender, "ask", 2, "b")).isEqualTo("b2");
        refused(() -> MetaObject.connect(sender, "ask", receiver, "take"), "returns String");
        refused(() -> MetaObject.connect(sender, "pair", sender, "ask"), "query cannot be the target");
        assertThat(MetaObject.disconnect(sender, null, receiver, "both")).isTrue();
        assertThat(sender.ask.connectionCount()).isZero();
    }

    @Test
    void wildcardsCutOwnerlessSignalsButNotThoseOfOthers() {
        class Borrower extends Sender {
            final Signal<Integer> borrowed = sender.number;
        }
        Borrower borrower = new Borrower();
        Connection own = borrower.ownerless.connect(value -> {});
        Connection others = borrower.borrowed.connect(borrower, value -> {});
        assertThat(MetaObject.disconnect(borrower, null, null, null)).isTrue();
        assertThat(own.isConnected()).isFalse();
        assertThat(others.isConnected()).isTrue();
        assertThat(MetaObject.disconnect(borrower, null, null, null)).isFalse();
        refused(() -> MetaObject.disconnect(borrower, "numbr", null, null), "number(Integer)");
    }

    @Test
    void theLibrarysOwnSignalsHaveNames() {
        SignalTimer timer = new SignalTimer(loop);
        MetaObject.connect(timer, "timeout()", sender, "none");
        MetaObject.connect(timer, "destroyed", receiver, "either(Object)");
        try (var ticks = new SignalSpy<>(sender.none)) {
            timer.startOnce(Duration.ofSeconds(1));
            loop.advance(Duration.ofSeconds(1));
            assertThat(ticks.count()).isEqualTo(1);
        }
        timer.close();
        assertThat(receiver.got).containsExactly("either(Object)");
    }

    @Test
    void slotsByNameTakeTheLongestOverloadThatFits() {
        class Form extends Receiver {
            @Invokable
            void on_child_number() {
                got.add("short");
            }

            @Invokable
            void on_child_number(int value) {
                got.add(value);
            }

            @Invokable
            void on_child_number(int value, int more) {
                got.add("long");
            }
        }
        Form form = new Form();
        SignalObject wrong = new SignalObject(form);
        wrong.setObjectName("child");
        refused(() -> MetaObject.connectSlotsByName(form), "on_child_number", "has no signal 'number'");
        sender.setParent(form);
        sender.setObjectName("child");
        MetaObject.connectSlotsByName(form);
        MetaObject.connectSlotsByName(form);
        sender.number.emit(1);
        assertThat(form.got).containsExactly(1);
    }

    static void refused(ThrowingCallable call, String... words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
    }
}
