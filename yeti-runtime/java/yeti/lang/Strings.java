package yeti.lang;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Base64;
import java.util.Properties;

/** The string functions of {@code yeti.lang.std}. Positions count UTF-16 code units. */
public final class Strings {
    /** Strings of one ASCII character, each made when it is first needed. */
    private static final String[] CHARACTERS = new String[128];

    private Strings() {}

    @Export("^")
    public static String concatenate(String a, String b) {
        return a.concat(b);
    }

    @Export("strLength")
    public static int length(String text) {
        return text.length();
    }

    @Export("strChar")
    public static String character(String text, int index) {
        char unit = text.charAt(index);
        if (unit >= CHARACTERS.length) {
            return String.valueOf(unit);
        }
        String known = CHARACTERS[unit];
        return known != null ? known : (CHARACTERS[unit] = String.valueOf(unit));
    }

    @Export("strSlice")
    public static String slice(String text, int start, int end) {
        return text.substring(start, end);
    }

    @Export("strLeft")
    public static String left(String text, int end) {
        return text.substring(0, end);
    }

    @Export("strRight")
    public static String right(String text, int start) {
        return text.substring(start);
    }

    @Export("strLeftOf")
    public static String leftOf(String part, String text) {
        int index = text.indexOf(part);
        return index < 0 ? Core.UNDEF_STR : text.substring(0, index);
    }

    @Export("strRightOf")
    public static String rightOf(String part, String text) {
        int index = text.lastIndexOf(part);
        return index < 0 ? Core.UNDEF_STR : text.substring(index + part.length());
    }

    @Export("strIndexOf")
    public static int indexOf(String text, String part, int from) {
        return text.indexOf(part, from);
    }

    @Export("strLastIndexOf")
    public static int lastIndexOf(String text, String part, int from) {
        return text.lastIndexOf(part, from);
    }

    /** The module's field has a third parameter, which the built-in of this name lacks. */
    @Export("strLastIndexOf'")
    public static int lastIndexOfField(String text, String part, int from) {
        return text.lastIndexOf(part, from);
    }

    @Export("strStarts?")
    public static boolean startsWith(String text, String prefix) {
        return text.startsWith(prefix);
    }

    @Export("strEnds?")
    public static boolean endsWith(String text, String suffix) {
        return text.endsWith(suffix);
    }

    @Export("strEqIgnoreCase")
    public static boolean equalIgnoringCase(String a, String b) {
        return a.equalsIgnoreCase(b);
    }

    @Export("strLower")
    public static String lower(String text) {
        return text.toLowerCase();
    }

    @Export("strUpper")
    public static String upper(String text) {
        return text.toUpperCase();
    }

    @Export("strCapitalize")
    public static String capitalize(String text) {
        return text.isEmpty() ? text : withFirst(Character.toUpperCase(text.charAt(0)), text);
    }

    @Export("strUncapitalize")
    public static String uncapitalize(String text) {
        return text.isEmpty() ? text : withFirst(Character.toLowerCase(text.charAt(0)), text);
    }

    private static String withFirst(char first, String text) {
        return first == text.charAt(0) ? text : String.valueOf(first).concat(text.substring(1));
    }

    @Export("strTrim")
    public static String trim(String text) {
        return text.trim();
    }

    @Export("strPad")
    public static String pad(String padding, int length, String text) {
        if (text.length() >= length || padding.isEmpty()) {
            return text;
        }
        return text.concat(padding.repeat((length - text.length() - 1) / padding.length() + 1));
    }

    @Export("strReplace")
    public static String replace(String part, String replacement, String text) {
        return text.replace(part, replacement);
    }

    @Export("strJoin")
    public static String join(String separator, AList list) {
        if (Lists.isEmpty(list)) {
            return "";
        }
        Cursor others = list.following();
        StringBuilder text = new StringBuilder(String.valueOf(list.first()));
        for (Object item = others.next(); item != Cursor.END; item = others.next()) {
            text.append(separator).append(item instanceof String part ? part : String.valueOf(item));
        }
        return text.toString();
    }

    @Export("parseProperties")
    public static Hash parseProperties(String text) throws IOException {
        Properties properties = new Properties();
        properties.load(new StringReader(text));
        return new Hash(properties);
    }

    @Export("base64Encode")
    public static String base64Encode(AList bytes) {
        return Base64.getEncoder().encodeToString(PArray.bytes(bytes));
    }

    @Export("base64Decode")
    public static AList base64Decode(String text) {
        return PArray.wrap(Base64.getMimeDecoder().decode(text));
    }

    @Export("stackTraceString")
    public static String stackTrace(Throwable exception) {
        StringWriter text = new StringWriter();
        exception.printStackTrace(new PrintWriter(text));
        return text.toString();
    }

    @Export("utf8")
    public static String utf8() {
        return "UTF-8";
    }

    /** The version of Yeti whose library this one matches. */
    @Export("yetiRuntimeVersion")
    public static String version() {
        return "1.2";
    }
}
