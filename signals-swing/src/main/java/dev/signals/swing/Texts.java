package dev.signals.swing;

import javax.swing.text.BadLocationException;
import javax.swing.text.Caret;
import javax.swing.text.JTextComponent;
import javax.swing.text.PlainDocument;
import org.jspecify.annotations.Nullable;

/** Changes a component's text, and keeps the caret and the selection beside the characters that they were at. */
final class Texts {
    private Texts() {}

    static void show(JTextComponent field, @Nullable String wanted) {
        String text = wanted == null ? "" : wanted;
        String present = field.getText();
        if (text.equals(present)) {
            return;
        }
        int start = 0;
        int oldEnd = present.length();
        int newEnd = text.length();
        while (start < oldEnd && start < newEnd && present.charAt(start) == text.charAt(start)) {
            start++;
        }
        while (start < oldEnd && start < newEnd && present.charAt(oldEnd - 1) == text.charAt(newEnd - 1)) {
            oldEnd--;
            newEnd--;
        }
        Caret caret = field.getCaret();
        int mark = shifted(caret.getMark(), oldEnd, newEnd);
        int dot = shifted(caret.getDot(), oldEnd, newEnd);
        if (field.getDocument() instanceof PlainDocument document) {
            try {
                document.replace(start, oldEnd - start, text.substring(start, newEnd), null);
            } catch (BadLocationException refused) {
                throw new IllegalStateException("The component's document refused the text '" + text + "'", refused);
            }
        } else {
            field.setText(text); // The text may be markup, whose offsets are not the document's.
        }
        int length = field.getDocument().getLength();
        caret.setDot(Math.min(mark, length));
        caret.moveDot(Math.min(dot, length));
    }

    private static int shifted(int position, int oldEnd, int newEnd) {
        return position >= oldEnd ? position + newEnd - oldEnd : Math.min(position, newEnd);
    }
}
