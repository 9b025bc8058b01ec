package dev.signals.swing;

import static java.util.Objects.requireNonNull;

import dev.signals.Connection;
import dev.signals.MutableProperty;
import dev.signals.Property;
import dev.signals.SignalObject;
import dev.signals.Slot;
import java.awt.Component;
import java.awt.event.ActionListener;
import java.awt.event.ItemListener;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import javax.swing.JTable;
import javax.swing.event.ChangeListener;
import javax.swing.text.JTextComponent;
import org.jspecify.annotations.Nullable;

/**
 * Binds Swing components to properties. The methods named {@code bind} go both ways, and those named {@code show} only
 * from the property to the component.
 *
 * <pre>{@code
 * bindText(window, nameField, name);
 * TextBinding ageText = bindText(window, ageField, age, Integer::parseInt, String::valueOf);
 * showEnabled(window, save, Property.computed(() -> !name.get().isBlank() && ageText.error().get() == null));
 * }</pre>
 *
 * <p>A binding starts from the property's value, and lasts until it is disconnected or its owner closes. The owner may live
 * on any loop. Any thread may call these methods and set the properties, and none waits for Swing: the component changes at
 * once if that is Swing's thread, and otherwise soon, to the latest value. A computed that is shown runs on Swing's
 * thread, once for all the changes that came meanwhile.
 *
 * <p>A user's edit sets the property inside the component's event. If a listener then corrects the property, the component
 * follows in a later event. What a listener throws goes to the error handler of Swing's loop.
 */
public final class SwingBindings {
    private SwingBindings() {}

    /**
     * Binds a component's text. The caret stays beside the characters that it was at. Swing replaces text by removing and
     * then inserting, so the property also gets the text between those two steps.
     */
    public static Connection bindText(SignalObject owner, JTextComponent field, MutableProperty<String> text) {
        return bindText(owner, field, text, same -> same, same -> same);
    }

    /**
     * Binds a component's text to a value of another type. Text for which {@code parse} throws stays in the field, leaves
     * the property alone, and gives {@link TextBinding#error} the exception's message. The text is formatted only when the
     * property changes to something other than what was typed. Both functions run on Swing's thread.
     */
    public static <T extends @Nullable Object> TextBinding bindText(
            SignalObject owner,
            JTextComponent field,
            MutableProperty<T> value,
            Function<String, ? extends T> parse,
            Function<? super T, String> format) {
        return start(owner, new ParsedText<T>(field, value, parse, format));
    }

    /** Binds whether a check box, radio button, toggle button or menu item is selected. */
    public static Connection bindSelected(
            SignalObject owner, AbstractButton button, MutableProperty<Boolean> selected) {
        Consumer<Boolean> select = value -> button.setSelected(present(value, "bindSelected"));
        return start(owner, new ValueBinding<>(checked(button), selected, button::isSelected, select, edited -> {
            ItemListener listener = event -> edited.run();
            button.addItemListener(listener);
            return () -> button.removeItemListener(listener);
        }));
    }

    /** Binds a slider's value, also while it is dragged. A value outside its range is corrected in the property too. */
    public static Connection bindValue(SignalObject owner, JSlider slider, MutableProperty<Integer> value) {
        return start(
                owner,
                new ValueBinding<>(
                        checked(slider),
                        value,
                        slider::getValue,
                        number -> slider.setValue(present(number, "bindValue")),
                        changes(slider::addChangeListener, slider::removeChangeListener)));
    }

    /**
     * Binds a spinner's value, which its model must hold as a {@code T}. If the model refuses a value, that is the
     * observer's failure, and the property takes the spinner's.
     */
    @SuppressWarnings("unchecked")
    public static <T> Connection bindValue(SignalObject owner, JSpinner spinner, MutableProperty<T> value) {
        return start(
                owner,
                new ValueBinding<T>(
                        checked(spinner),
                        value,
                        () -> (T) spinner.getValue(),
                        spinner::setValue,
                        changes(spinner::addChangeListener, spinner::removeChangeListener)));
    }

    /**
     * Binds a combo box's item. It shows the property's value even if that is not among its items. The property must allow
     * null if the box can be emptied, and an editable box must have an editor that gives an {@code E}.
     */
    @SuppressWarnings("unchecked")
    public static <E extends @Nullable Object> Connection bindSelection(
            SignalObject owner, JComboBox<? extends E> box, MutableProperty<E> item) {
        Consumer<E> select = value -> box.getModel().setSelectedItem(value);
        return start(owner, new ValueBinding<E>(checked(box), item, () -> (E) box.getSelectedItem(), select, edited -> {
            ActionListener listener = event -> edited.run();
            box.addActionListener(listener);
            return () -> box.removeActionListener(listener);
        }));
    }

    /**
     * Binds a list's first selected row, or null for none. Rows are matched by the key of a {@link PropertyListModel}, and
     * by {@code equals} in any other model.
     *
     * <p>The property follows its row when that is replaced, and becomes null when it is removed. If it is set to a row that
     * the list lacks, nothing is selected until that row arrives.
     */
    public static <E> Connection bindSelection(SignalObject owner, JList<E> list, MutableProperty<@Nullable E> row) {
        return start(owner, SelectionBinding.<E>ofOne(new RowView.OfList(list), row));
    }

    /**
     * Like {@link #bindSelection(SignalObject, JList, MutableProperty)}, for a table. It must have a {@link
     * PropertyTableModel} whose rows are of type {@code E}.
     */
    public static <E> Connection bindSelection(SignalObject owner, JTable table, MutableProperty<@Nullable E> row) {
        return start(owner, SelectionBinding.<E>ofOne(new RowView.OfTable(table), row));
    }

    /** Like {@link #bindSelection(SignalObject, JList, MutableProperty)}, for all selected rows, in the order shown. */
    public static <E> Connection bindSelectedRows(SignalObject owner, JList<E> list, MutableProperty<List<E>> rows) {
        return start(owner, SelectionBinding.ofAll(new RowView.OfList(list), rows));
    }

    /** Like {@link #bindSelection(SignalObject, JTable, MutableProperty)}, for all selected rows, in the order shown. */
    public static <E> Connection bindSelectedRows(SignalObject owner, JTable table, MutableProperty<List<E>> rows) {
        return start(owner, SelectionBinding.ofAll(new RowView.OfTable(table), rows));
    }

    /** Shows a text in a label. Null shows none. */
    public static Connection showText(SignalObject owner, JLabel label, Property<? extends @Nullable String> text) {
        return show(owner, text, checked(label)::setText);
    }

    /** Shows a text on a button or menu item. Null shows none. */
    public static Connection showText(
            SignalObject owner, AbstractButton button, Property<? extends @Nullable String> text) {
        return show(owner, text, checked(button)::setText);
    }

    /** Shows a text in a text component, and keeps its caret and selection. Null shows none. */
    public static Connection showText(
            SignalObject owner, JTextComponent field, Property<? extends @Nullable String> text) {
        checked(field);
        return show(owner, text, value -> Texts.show(field, value));
    }

    /** Enables a component while a property is true. */
    public static Connection showEnabled(SignalObject owner, Component component, Property<Boolean> enabled) {
        checked(component);
        return show(owner, enabled, value -> component.setEnabled(present(value, "showEnabled")));
    }

    /** Makes a component visible while a property is true. */
    public static Connection showVisible(SignalObject owner, Component component, Property<Boolean> visible) {
        checked(component);
        return show(owner, visible, value -> component.setVisible(present(value, "showVisible")));
    }

    private static <T extends @Nullable Object> Connection show(
            SignalObject owner, Property<T> property, Slot<? super T> setter) {
        requireNonNull(property, "property must not be null");
        Binding binding = new Binding();
        // With an observer every setter would run a computed, so a total would slow each edit of its list.
        binding.start(
                owner,
                receiver -> Property.effect(receiver, () -> {
                    T value = property.get();
                    Property.untracked(() -> {
                        setter.accept(value);
                        return setter;
                    });
                }));
        return binding;
    }

    private static <B extends TwoWayBinding<?>> B start(SignalObject owner, B binding) {
        binding.start(owner);
        return binding;
    }

    private static Function<Runnable, Runnable> changes(Consumer<ChangeListener> add, Consumer<ChangeListener> remove) {
        return edited -> {
            ChangeListener listener = event -> edited.run();
            add.accept(listener);
            return () -> remove.accept(listener);
        };
    }

    private static <T> T present(@Nullable T value, String method) {
        if (value == null) {
            throw new NullPointerException(
                    method + " got null from its property, which the component cannot show. Use a default value");
        }
        return value;
    }

    private static <C extends Component> C checked(C component) {
        return requireNonNull(component, "component must not be null");
    }
}
