package yeti.lang;

/** Truth, equality, order and the printed form of any value. Unit and the empty list are {@code null}. */
public final class Core {
    /** An empty string that {@code defined?} tells from the others by its identity. */
    public static final String UNDEF_STR = new String();

    private Core() {}

    /** The string, or {@code undef_str} for {@code null}. */
    public static String orUndefined(String text) {
        return text == null ? UNDEF_STR : text;
    }

    /** Reads a boolean; {@code undef_bool} counts as false. */
    public static boolean isTrue(Object value) {
        return value instanceof Boolean truth && truth;
    }

    @Export("==")
    public static boolean equal(Object a, Object b) {
        if (a instanceof IntNum left && b instanceof IntNum right) {
            return left.value == right.value;
        }
        return a == null ? b == null || b instanceof AList list && list.isEmpty() : a.equals(b);
    }

    @Export("!=")
    public static boolean notEqual(Object a, Object b) {
        return !equal(a, b);
    }

    /** Equality for the parts of a value, where even NaN equals itself. */
    static boolean sameOrEqual(Object a, Object b) {
        return a == b || equal(a, b) || a instanceof FloatNum && same(a, b);
    }

    static int hash(Object value) {
        return value == null ? 0 : value.hashCode();
    }

    public static int compare(Object a, Object b) {
        return a instanceof IntNum left && b instanceof IntNum right ? left.compare(right.value) : compareAny(a, b);
    }

    @SuppressWarnings("unchecked")
    private static int compareAny(Object a, Object b) {
        if (a == null) {
            return b == null ? 0 : -compareAny(b, null);
        }
        return ((Comparable<Object>) a).compareTo(b);
    }

    @Export("<")
    public static boolean less(Object a, Object b) {
        return compare(a, b) < 0;
    }

    @Export("<=")
    public static boolean lessOrEqual(Object a, Object b) {
        return compare(a, b) <= 0;
    }

    @Export(">")
    public static boolean greater(Object a, Object b) {
        return compare(a, b) > 0;
    }

    @Export(">=")
    public static boolean greaterOrEqual(Object a, Object b) {
        return compare(a, b) >= 0;
    }

    @Export("min")
    public static Object min(Object a, Object b) {
        return compare(a, b) < 0 ? a : b;
    }

    @Export("max")
    public static Object max(Object a, Object b) {
        return compare(a, b) > 0 ? a : b;
    }

    /** Compiled code boxes integers and floats anew as it likes, so those have no identity beyond their value. */
    @Export("same?")
    public static boolean same(Object a, Object b) {
        if (a instanceof IntNum left && b instanceof IntNum right) {
            return left.value == right.value;
        }
        return a instanceof FloatNum left && b instanceof FloatNum right
                ? Double.compare(left.value, right.value) == 0
                : a == b;
    }

    /** For Java callers: the library's {@code number}. */
    public static Num parseNum(String text) {
        return NumberParser.parse(text);
    }

    /** For Java callers: the library's {@code strReplace}. */
    public static String replace(String part, String replacement, String text) {
        return Strings.replace(part, replacement, text);
    }

    @Export("nullptr?")
    public static boolean isNull(Object value) {
        return value == null;
    }

    @Export("defined?")
    public static boolean isDefined(Object value) {
        return value != null && value != UNDEF_STR;
    }

    @Export("and")
    public static boolean and(boolean a, boolean b) {
        return a && b;
    }

    @Export("or")
    public static boolean or(boolean a, boolean b) {
        return a || b;
    }

    @Export("not")
    public static boolean not(boolean value) {
        return !value;
    }

    @Export("string")
    public static String string(Object value) {
        return String.valueOf(value);
    }

    /** How a value is printed inside another: a string is quoted, and {@code null} is the empty list. */
    public static String show(Object value) {
        if (value instanceof String text) {
            return quote(text);
        }
        return value == null ? "[]" : value.toString();
    }

    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder(text.length() + 2).append('"');
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            switch (unit) {
                case '"', '\\' -> quoted.append('\\').append(unit);
                case '\n' -> quoted.append("\\n");
                case '\r' -> quoted.append("\\r");
                case '\t' -> quoted.append("\\t");
                default -> {
                    if (unit < ' ') {
                        quoted.append(unit < 0x10 ? "\\u000" : "\\u00").append(Integer.toHexString(unit));
                    } else {
                        quoted.append(unit);
                    }
                }
            }
        }
        return quoted.append('"').toString();
    }

    /**
     * Lets a caller clear a variable between reading it and passing it on: {@code taken(list, list = null)}. The
     * interpreter would keep the whole of a lazy list alive through that variable while the callee walks it.
     */
    static <T> T taken(T value, Object cleared) {
        return value;
    }

    /** Throws any exception without declaring it, as Yeti code may. The result lets callers write {@code throw}. */
    @SuppressWarnings("unchecked")
    public static <T extends Throwable> RuntimeException unchecked(Throwable exception) throws T {
        throw (T) exception;
    }
}
