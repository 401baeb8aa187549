package yeti.lang;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What compiled code calls to give values to Java and to take them from it. A list may be {@code null}. */
public final class Conversions {
    private Conversions() {}

    /** The string, or {@code null} for {@code undef_str}. */
    public static String nullable(String text) {
        return text == Core.UNDEF_STR ? null : text;
    }

    public static char character(String text) {
        return text.charAt(0);
    }

    public static char[] characters(String text) {
        return text.toCharArray();
    }

    public static BigInteger bigInteger(Num number) {
        return number.toBigInteger();
    }

    public static BigDecimal bigDecimal(Num number) {
        return number.toBigDecimal();
    }

    /** A new array of the list's elements. */
    public static Object[] elements(AList list) {
        return new MList(list).toArray();
    }

    public static List<Object> list(AList list) {
        return new ArrayList<>(Arrays.asList(elements(list)));
    }

    public static Set<Object> set(AList list) {
        return new LinkedHashSet<>(Arrays.asList(elements(list)));
    }

    /** The hash itself, or a copy if it is built on another kind of map. */
    public static Hash hash(Map<?, ?> map) {
        return map instanceof Hash hash ? hash : new Hash(map);
    }

    /** Shares the array. {@code null} counts as empty. */
    public static MList wrapObjects(Object[] array) {
        return array == null ? new MList() : new MList(array);
    }

    public static MList wrapStrings(Object[] array) {
        return array == null ? new MList() : MList.ofStrArray(array);
    }
}
