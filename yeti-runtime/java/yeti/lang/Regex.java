package yeti.lang;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A regular expression, and the functions of {@code yeti.lang.std} that take one. It is compiled when it is first used,
 * and plain text is searched for without compiling at all. A dot matches line ends too. The compiler makes one of these
 * for each literal.
 */
public final class Regex {
    private static final String SPECIAL = "\\^$.|?*+()[]{}";

    private final String source;
    private final boolean plain;

    /** Threads may race for this: at worst, each compiles its own. */
    private volatile Pattern pattern;

    private Regex(String source) {
        this.source = source;
        plain = isPlain(source);
    }

    public static Regex of(String source) {
        return new Regex(source);
    }

    private static boolean isPlain(String source) {
        for (int i = 0; i < source.length(); i++) {
            if (SPECIAL.indexOf(source.charAt(i)) >= 0 || Character.isSurrogate(source.charAt(i))) {
                return false;
            }
        }
        return !source.isEmpty();
    }

    private Pattern pattern() {
        Pattern known = pattern;
        return known != null ? known : (pattern = Pattern.compile(source, Pattern.DOTALL));
    }

    @Export("=~")
    public static boolean matches(String text, Regex regex) {
        return regex.plain ? text.contains(regex.source) : regex.pattern().matcher(text).find();
    }

    @Export("!~")
    public static boolean doesNotMatch(String text, Regex regex) {
        return !matches(text, regex);
    }

    @Export("substAll")
    public static String substitute(Regex regex, String replacement, String text) {
        return regex.pattern().matcher(text).replaceAll(replacement);
    }

    @Export("strSplit")
    public static MList split(Regex regex, String text) {
        if (!regex.plain || text.isEmpty()) {
            return new MList(regex.pattern().split(text));
        }
        MList parts = new MList();
        int start = 0;
        for (int end; (end = text.indexOf(regex.source, start)) >= 0; start = end + regex.source.length()) {
            parts.add(text.substring(start, end));
        }
        parts.add(text.substring(start));
        while (!parts.isEmpty() && ((String) parts.get(parts.size() - 1)).isEmpty()) {
            parts.pop();
        }
        return parts;
    }

    @Export("like")
    @SuppressWarnings("serial")
    public static Fun like(Regex regex, String text) {
        Matcher matcher = regex.pattern().matcher(text);
        return new Fun() {
            private boolean exhausted;

            @Override
            public Object apply(Object unit) {
                exhausted = exhausted || !matcher.find();
                return exhausted ? new MList() : groups(matcher);
            }
        };
    }

    @Export("matchAll")
    public static AList matchAll(Regex regex, Fun onMatch, Fun onText, String text) {
        Matcher matcher = regex.pattern().matcher(text);
        return Stream.of(new Cursor() {
            /** How much of the text has been handed out. */
            private int position;

            /** Whether the matcher holds a match that has not been. */
            private boolean found;

            private boolean exhausted;

            @Override
            public Object next() {
                if (!found && !exhausted) {
                    found = matcher.find();
                    exhausted = !found;
                }
                int start = position;
                position = found ? matcher.start() : text.length();
                if (start < position) {
                    return onText.apply(text.substring(start, position));
                }
                if (!found) {
                    return END;
                }
                found = false;
                position = matcher.end();
                return onMatch.apply(groups(matcher));
            }
        });
    }

    private static MList groups(Matcher matcher) {
        Object[] groups = new Object[matcher.groupCount() + 1];
        for (int i = 0; i < groups.length; i++) {
            groups[i] = Core.orUndefined(matcher.group(i));
        }
        return new MList(groups);
    }
}
