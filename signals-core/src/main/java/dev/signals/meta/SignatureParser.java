package dev.signals.meta;

import dev.signals.internal.Checks;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a signature in Java's or Kotlin's spelling, in one pass and without loading a class.
 *
 * <pre>
 * signature = word [ "(" [ "void" | parameter { "," parameter } ] ")" ]
 * parameter = [ "final" ] type [ word { "[]" } ] | [ "vararg" ] word ":" type
 * type      = { "@" name } name [ "&lt;" argument { "," argument } "&gt;" ] [ "?" ] { "[]" } [ "..." ]
 * argument  = "*" | "?" [ ( "extends" | "super" ) type ] | [ "in" | "out" ] type
 * </pre>
 */
final class SignatureParser {
    static final int MAX_LENGTH = 1000;
    static final int MAX_DEPTH = 16;

    private final String text;
    private int at;

    private SignatureParser(String text) {
        this.text = text;
    }

    /** Parses the argument that the caller knows as {@code role}. */
    static Signature parse(String text, String role) {
        if (Checks.notNull(text, role).length() > MAX_LENGTH) {
            throw new IllegalArgumentException("The " + role + " " + Text.quote(text) + " has " + text.length()
                    + " characters, but a signature may have " + MAX_LENGTH);
        }
        return new SignatureParser(text).signature();
    }

    private Signature signature() {
        String name = word("a name");
        List<TypeName> parameters = null;
        if (take("(")) {
            parameters = new ArrayList<>();
            if (takeWord("void")) {
                expect(")");
            } else if (!take(")")) {
                do {
                    parameters.add(parameter());
                } while (take(","));
                expect(")");
            }
        }
        skipSpace();
        if (at < text.length()) {
            throw fault(parameters == null ? "expected '(' or the end" : "expected the end");
        }
        return new Signature(name, parameters);
    }

    private TypeName parameter() {
        int start = at;
        int spread = takeWord("vararg") ? 1 : 0;
        if (!nextWord().isEmpty() && take(":")) {
            TypeName type = type(0);
            return new TypeName(type.name, type.dimensions + spread);
        }
        at = start;
        skipAnnotations();
        takeWord("final");
        TypeName type = type(0);
        return nextWord().isEmpty() ? type : new TypeName(type.name, type.dimensions + brackets());
    }

    private TypeName type(int depth) {
        if (depth > MAX_DEPTH) {
            throw fault("type arguments nest more than " + MAX_DEPTH + " deep");
        }
        skipAnnotations();
        String name = name();
        if (name.equals("void")) {
            throw fault("void is no parameter's type");
        }
        int dimensions = 0;
        if (take("<")) {
            TypeName first = argument(depth + 1);
            while (take(",")) {
                argument(depth + 1);
            }
            expect(">");
            if (name.equals("Array") || name.equals("kotlin.Array")) {
                name = first.name;
                dimensions = first.dimensions + 1;
            }
        }
        take("?");
        dimensions += brackets();
        return new TypeName(name, dimensions + (take("...") ? 1 : 0));
    }

    private TypeName argument(int depth) {
        if (take("*") || (take("?") && !takeWord("extends") && !takeWord("super"))) {
            return new TypeName("Object", 0);
        }
        if (!takeWord("out")) {
            takeWord("in");
        }
        return type(depth);
    }

    private void skipAnnotations() {
        while (take("@")) {
            name();
        }
    }

    private String name() {
        StringBuilder name = new StringBuilder(word("a type"));
        while (!sees("...") && take(".")) {
            name.append('.').append(word("a type"));
        }
        return name.toString();
    }

    private int brackets() {
        int count = 0;
        for (; take("["); count++) {
            expect("]");
        }
        return count;
    }

    private String word(String what) {
        String word = nextWord();
        if (word.isEmpty()) {
            throw fault("expected " + what);
        }
        return word;
    }

    private String nextWord() {
        skipSpace();
        int start = at;
        while (at < text.length()) {
            int c = text.codePointAt(at);
            if (at == start
                    ? !Character.isJavaIdentifierStart(c)
                    : !Character.isJavaIdentifierPart(c) || Character.isIdentifierIgnorable(c)) {
                break;
            }
            at += Character.charCount(c);
        }
        return text.substring(start, at);
    }

    /** Takes a keyword, unless it begins a package's name, as {@code in} may. */
    private boolean takeWord(String keyword) {
        int start = at;
        if (nextWord().equals(keyword) && !sees(".")) {
            return true;
        }
        at = start;
        return false;
    }

    private void expect(String token) {
        if (!take(token)) {
            throw fault("expected '" + token + "'");
        }
    }

    private boolean take(String token) {
        boolean there = sees(token);
        at += there ? token.length() : 0;
        return there;
    }

    private boolean sees(String token) {
        skipSpace();
        return text.startsWith(token, at);
    }

    private void skipSpace() {
        while (at < text.length()
                && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
            at++;
        }
    }

    private IllegalArgumentException fault(String what) {
        return new IllegalArgumentException("Cannot read the signature " + Text.quote(text) + ": " + what
                + " at character " + (at + 1) + ". Write a name, or a name with types, such as moved(int, String)");
    }
}
