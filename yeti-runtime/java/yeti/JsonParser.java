package yeti;

import java.text.ParseException;
import yeti.lang.Hash;
import yeti.lang.MList;
import yeti.lang.Num;

/** Reads JSON text. A number may have any form that Yeti's {@code number} accepts, and empty text is null. */
final class JsonParser {
    /** Parsing and printing recurse, so deeper input is refused before it can exhaust the stack. */
    private static final int DEEPEST = 1000;

    private static final String PUNCTUATION = "[]{},:\"";

    private final String text;
    private int position;

    JsonParser(String text) {
        this.text = text;
    }

    Object document() throws ParseException {
        Object value = text.isEmpty() ? null : value(0);
        skipSpace();
        if (position < text.length()) {
            throw error();
        }
        return value;
    }

    private Object value(int depth) throws ParseException {
        if (depth > DEEPEST) {
            throw new ParseException("JSON is nested too deeply at " + position, position);
        }
        if (take('{')) {
            return object(depth);
        } else if (take('[')) {
            return list(depth);
        }
        return take('"') ? string() : word();
    }

    private Object object(int depth) throws ParseException {
        Hash fields = new Hash();
        if (!take('}')) {
            do {
                expect('"');
                String name = string();
                expect(':');
                fields.put(name, value(depth + 1));
            } while (take(','));
            expect('}');
        }
        return new JsonObject(fields);
    }

    private Object list(int depth) throws ParseException {
        MList items = new MList();
        if (!take(']')) {
            do {
                items.add(value(depth + 1));
            } while (take(','));
            expect(']');
        }
        return new JsonList(items);
    }

    private Object word() throws ParseException {
        int start = position;
        while (position < text.length() && isInWord(text.charAt(position))) {
            position++;
        }
        String word = text.substring(start, position);
        try {
            return switch (word) {
                case "true" -> Boolean.TRUE;
                case "false" -> Boolean.FALSE;
                case "null" -> null;
                default -> Num.parseNum(word);
            };
        } catch (IllegalArgumentException e) {
            throw error();
        }
    }

    private static boolean isInWord(char unit) {
        return unit > ' ' && PUNCTUATION.indexOf(unit) < 0;
    }

    /** Reads on from after the opening quote. */
    private String string() throws ParseException {
        StringBuilder value = new StringBuilder();
        for (char unit = next(); unit != '"'; unit = next()) {
            value.append(unit == '\\' ? escaped() : unit);
        }
        return value.toString();
    }

    private char escaped() throws ParseException {
        char mark = next();
        if (mark == 'u') {
            int unit = 0;
            for (int i = 0; i < 4; i++) {
                unit = unit * 16 + found(Character.digit(next(), 16));
            }
            return (char) unit;
        }
        return "\"\\/\b\f\n\r\t".charAt(found("\"\\/bfnrt".indexOf(mark)));
    }

    private int found(int index) throws ParseException {
        if (index < 0) {
            position--;
            throw error();
        }
        return index;
    }

    private char next() throws ParseException {
        if (position == text.length()) {
            throw error();
        }
        return text.charAt(position++);
    }

    private void expect(char mark) throws ParseException {
        if (!take(mark)) {
            position = Math.min(position + 1, text.length());
            throw error();
        }
    }

    private boolean take(char mark) {
        skipSpace();
        boolean present = position < text.length() && text.charAt(position) == mark;
        position += present ? 1 : 0;
        return present;
    }

    private void skipSpace() {
        while (position < text.length() && text.charAt(position) <= ' ') {
            position++;
        }
    }

    private ParseException error() {
        return new ParseException("Parse error at " + position, position);
    }
}
