package dev.signals.swing;

import static dev.signals.swing.SwingBindings.bindSelected;
import static dev.signals.swing.SwingBindings.bindSelection;
import static dev.signals.swing.SwingBindings.bindText;
import static dev.signals.swing.SwingBindings.bindValue;
import static dev.signals.swing.SwingBindings.showEnabled;
import static dev.signals.swing.SwingBindings.showText;
import static dev.signals.swing.SwingBindings.showVisible;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import java.awt.EventQueue;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.awt.event.InvocationEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import javax.swing.ButtonGroup;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.JRadioButton;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import javax.swing.JTextField;
import javax.swing.JTextPane;
import javax.swing.SpinnerListModel;
import javax.swing.SwingUtilities;
import javax.swing.text.AbstractDocument;
import javax.swing.text.JTextComponent;
import javax.swing.text.PlainDocument;
import org.junit.jupiter.api.Test;

class FormBindingsTest extends SwingFixture {
    private final JTextField field = ask(JTextField::new);
    private final MutableProperty<String> text = new MutableProperty<>("abcd");

    private void type(JTextComponent into, int at, String typed) {
        onSwing(() -> {
            into.setCaretPosition(at);
            into.replaceSelection(typed);
        });
    }

    /** The text, with a bar at the caret. */
    private String shown(JTextComponent in) {
        return ask(() -> new StringBuilder(in.getText())
                .insert(in.getCaretPosition(), '|')
                .toString());
    }

    @Test
    void typingSetsThePropertyAtOnceAndKeepsTheCaret() {
        bindText(owner, field, text);

        onSwing(() -> {
            field.setCaretPosition(2);
            field.replaceSelection("x");
            assertThat(text.get()).isEqualTo("abxcd");
        });
        assertThat(shown(field)).isEqualTo("abx|cd");

        text.set(">abxcd");
        assertThat(shown(field)).isEqualTo(">abx|cd");
        text.set(">abxcd<");
        assertThat(shown(field)).isEqualTo(">abx|cd<");
    }

    @Test
    void aCorrectionKeepsTheCaretInPlainAndStyledText() {
        JTextPane pane = ask(JTextPane::new);
        text.observe(value -> text.set(value.toUpperCase(Locale.ROOT)));
        bindText(owner, field, text);
        bindText(owner, pane, text);

        type(field, 2, "x");
        type(pane, 4, "y");

        assertThat(List.of(shown(field), shown(pane))).containsExactly("ABX|CYD", "ABXCY|D");
    }

    @Test
    void aRefusedEditIsUndone() {
        text.changed().connect(value -> text.set("abcd"));
        bindText(owner, field, text);

        type(field, 2, "x");

        assertThat(shown(field)).isEqualTo("ab|cd");
    }

    @Test
    void textThatDoesNotParseStaysAndGivesAMessage() {
        MutableProperty<Integer> age = new MutableProperty<>(7);
        TextBinding binding = bindText(owner, field, age, Integer::parseInt, String::valueOf);
        Property<Boolean> valid = Property.computed(() -> binding.error().get() == null);

        type(field, 0, "00");
        assertThat(shown(field)).isEqualTo("00|7");
        type(field, 3, "x");
        assertThat(shown(field)).isEqualTo("007x|");
        assertThat(age.get()).isEqualTo(7);
        assertThat(binding.error().get()).contains("007x");
        assertThat(valid.get()).isFalse();

        age.set(8);
        assertThat(shown(field)).isEqualTo("8|");
        assertThat(valid.get()).isTrue();

        type(field, 0, "x");
        onSwing(binding::disconnect);
        assertThat(valid.get()).isTrue();
    }

    @Test
    void typingBadTextOverASelectionLeavesTheValue() {
        MutableProperty<Integer> amount = new MutableProperty<>(123);
        TextBinding binding = bindText(owner, field, amount, Integer::parseInt, String::valueOf);

        onSwing(() -> {
            field.select(0, 1);
            field.replaceSelection("x");
        });

        assertThat(shown(field)).isEqualTo("x|23");
        assertThat(amount.get()).isEqualTo(123);
        assertThat(binding.error().get()).contains("x23");
    }

    @Test
    void aDeletionOfItsOwnStandsWhenBadTextFollows() {
        MutableProperty<Integer> amount = new MutableProperty<>(123);
        bindText(owner, field, amount, Integer::parseInt, String::valueOf);

        onSwing(() -> {
            field.select(0, 1);
            field.replaceSelection("");
        });
        type(field, 0, "x");

        assertThat(amount.get()).isEqualTo(23);
    }

    @Test
    void aNullThatAComponentCannotShowNamesTheBinding() {
        MutableProperty<Boolean> flag = new MutableProperty<>(null);
        JCheckBox box = ask(JCheckBox::new);
        JSlider slider = ask(JSlider::new);

        showEnabled(owner, box, flag);
        showVisible(owner, box, flag);
        bindSelected(owner, box, new MutableProperty<>(null));
        bindValue(owner, slider, new MutableProperty<>(null));
        settle();

        for (String method : List.of("showEnabled", "showVisible", "bindSelected", "bindValue")) {
            assertThat(failures.poll()).hasMessageStartingWith(method + " got null");
        }
    }

    @Test
    void showingAValueDoesNotRoundIt() {
        MutableProperty<Double> ratio = new MutableProperty<>(0.126);
        bindText(owner, field, ratio, Double::valueOf, value -> String.format(Locale.ROOT, "%.2f", value));

        assertThat(ask(() -> field.getText())).isEqualTo("0.13");
        assertThat(ratio.get()).isEqualTo(0.126);
    }

    @Test
    void twoFieldsThatMakeNewArraysSettle() {
        MutableProperty<int[]> numbers = new MutableProperty<>(new int[] {1});
        JTextField other = ask(JTextField::new);
        List<int[]> changes = new ArrayList<>();
        numbers.changed().connect(changes::add);
        for (JTextField each : List.of(field, other)) {
            bindText(
                    owner,
                    each,
                    numbers,
                    typed -> Arrays.stream(typed.trim().split(" +"))
                            .mapToInt(Integer::parseInt)
                            .toArray(),
                    array -> Arrays.stream(array).mapToObj(String::valueOf).collect(Collectors.joining(" ")));
        }

        numbers.set(new int[] {1, 2});
        type(field, 3, "  3");

        assertThat(List.of(ask(field::getText), ask(other::getText))).containsExactly("1 2  3", "1 2 3");
        assertThat(changes).containsExactly(new int[] {1, 2}, new int[] {1, 2, 3});
    }

    @Test
    void aListenersFailureDoesNotBreakTheField() {
        bindText(owner, field, text);
        text.changed().connect(value -> {
            throw new IllegalStateException(value);
        });

        type(field, 4, "e");

        assertThat(shown(field)).isEqualTo("abcde|");
        assertThat(failures.poll()).hasMessage("abcde");
    }

    @Test
    void swingsThreadRestsWhileAListenerShowsAModalDialog() {
        EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
        SecondaryLoop dialog = queue.createSecondaryLoop();
        CompletableFuture<Void> opened = new CompletableFuture<>();
        bindText(owner, field, text);
        settle();
        Connection listener = text.changed().connect(value -> {
            SwingUtilities.invokeLater(() -> opened.complete(null));
            dialog.enter();
        });

        SwingUtilities.invokeLater(() -> field.replaceSelection("x"));
        opened.join();
        boolean rests = false;
        for (int attempt = 0; attempt < 20 && !rests; attempt++) {
            rests = CompletableFuture.supplyAsync(
                            () -> queue.peekEvent(InvocationEvent.INVOCATION_DEFAULT) == null,
                            SwingUtilities::invokeLater)
                    .join();
        }
        listener.disconnect();
        text.set("later");
        SwingUtilities.invokeLater(dialog::exit);
        settle();

        assertThat(rests).isTrue();
        assertThat(ask(() -> field.getText())).isEqualTo("later");
    }

    @Test
    void aNewDocumentIsBoundToo() {
        bindText(owner, field, text);

        onSwing(() -> field.setDocument(new PlainDocument()));
        type(field, 4, "e");

        assertThat(text.get()).isEqualTo("abcde");
    }

    @Test
    void closingTheOwnerRemovesTheListenersAndDropsAPendingChange() {
        AbstractDocument document = (AbstractDocument) ask(field::getDocument);
        int listeners = ask(() -> document.getDocumentListeners().length);
        Connection binding = bindText(owner, field, text);

        onSwing(() -> CompletableFuture.runAsync(() -> {
                    text.set("late");
                    owner.close();
                })
                .join());
        type(field, 0, "x");

        assertThat(ask(() -> field.getText())).isEqualTo("xabcd");
        assertThat(text.get()).isEqualTo("late");
        assertThat(ask(() -> document.getDocumentListeners().length)).isEqualTo(listeners);
        assertThat(binding.isConnected()).isFalse();
        assertThat(bindText(owner, field, text).isConnected()).isFalse();
    }

    @Test
    void aBlockedBindingPassesNothingAndThenShowsTheProperty() {
        Connection binding = bindText(owner, field, text);

        onSwing(() -> binding.setBlocked(true));
        type(field, 0, "x");
        assertThat(text.get()).isEqualTo("abcd");
        binding.setBlocked(false);

        assertThat(ask(() -> field.getText())).isEqualTo("abcd");
    }

    @Test
    void aCheckBoxAndRadioButtons() {
        JCheckBox box = ask(JCheckBox::new);
        JRadioButton first = ask(JRadioButton::new);
        JRadioButton second = ask(JRadioButton::new);
        MutableProperty<Boolean> one = new MutableProperty<>(true);
        MutableProperty<Boolean> two = new MutableProperty<>(false);
        onSwing(() -> List.of(first, second).forEach(new ButtonGroup()::add));
        bindSelected(owner, box, two);
        bindSelected(owner, first, one);
        bindSelected(owner, second, two);

        onSwing(() -> box.doClick(0));
        assertThat(List.of(one.get(), two.get(), ask(second::isSelected))).containsExactly(false, true, true);
        one.set(true);

        assertThat(List.of(ask(box::isSelected), one.get(), two.get())).containsExactly(false, true, false);
    }

    @Test
    void aSliderAndASpinnerShareAValue() {
        JSlider slider = ask(() -> new JSlider(0, 10));
        JSpinner spinner = ask(JSpinner::new);
        MutableProperty<Integer> level = new MutableProperty<>(3);
        bindValue(owner, slider, level);
        bindValue(owner, spinner, level);

        onSwing(() -> slider.setValue(4));
        assertThat(ask(spinner::getValue)).isEqualTo(4);
        onSwing(() -> spinner.setValue(spinner.getNextValue()));
        assertThat(ask(slider::getValue)).isEqualTo(5);
        level.set(50);

        assertThat(List.of(ask(slider::getValue), ask(spinner::getValue), level.get()))
                .containsOnly(10);
    }

    @Test
    void aSpinnerThatRefusesAValueHasTheLastWord() {
        JSpinner spinner = ask(() -> new JSpinner(new SpinnerListModel(List.of("abcd", "e"))));
        bindValue(owner, spinner, text);
        settle();

        text.set("other");
        settle();

        assertThat(text.get()).isEqualTo("abcd");
        assertThat(failures.poll()).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aComboBoxKeepsItsValueUntilItsItemsArrive() {
        JComboBox<String> box = ask(JComboBox::new);
        bindSelection(owner, box, text);

        onSwing(() -> List.of("a", "abcd").forEach(box::addItem));
        assertThat(ask(box::getSelectedIndex)).isEqualTo(1);
        onSwing(() -> box.setSelectedIndex(0));
        assertThat(text.get()).isEqualTo("a");
        text.set(null);

        assertThat(ask(box::getSelectedIndex)).isEqualTo(-1);
    }

    @Test
    void oneWayBindingsTouchComponentsOnlyOnSwingsThread() {
        JLabel label = ask(JLabel::new);
        JButton button = ask(JButton::new);
        List<Boolean> onSwingThread = new ArrayList<>();
        onSwing(() -> List.of(label, button)
                .forEach(component -> component.addPropertyChangeListener(
                        event -> onSwingThread.add(SwingUtilities.isEventDispatchThread()))));
        showText(owner, label, text);
        showText(owner, button, text);
        showText(owner, field, text);
        showEnabled(owner, button, text.map(String::isEmpty));
        showVisible(owner, label, text.map(String::isEmpty));

        text.set("new");
        type(field, 0, "x");

        assertThat(List.of(ask(label::getText), ask(button::getText), text.get()))
                .containsOnly("new");
        assertThat(List.of(ask(button::isEnabled), ask(label::isVisible))).containsOnly(false);
        assertThat(onSwingThread).containsOnly(true);
    }
}
