package yeti.lang;

import java.math.BigInteger;

/** Reads the forms of number literals. */
final class NumberParser {
    /** No more decimals than this can have a 32-bit denominator. */
    private static final int EXACT_DECIMALS = 9;

    /** Any run of so many characters fits a {@code long}, in any base up to 16. */
    private static final int SHORT_LENGTH = 15;

    private NumberParser() {}

    static Num parse(String written) {
        String text = written.trim();
        if (text.isEmpty()) {
            throw new IllegalArgumentException("Number expected");
        }
        try {
            return parseTrimmed(text);
        } catch (NumberFormatException e) {
            throw new NumberFormatException("For input string: \"" + text + "\"");
        }
    }

    private static Num parseTrimmed(String text) {
        String sign = text.startsWith("-") ? "-" : "";
        if (text.regionMatches(true, sign.length(), "0x", 0, 2)) {
            return integer(sign + text.substring(sign.length() + 2), 16);
        }
        if (text.regionMatches(true, sign.length(), "0o", 0, 2)) {
            return integer(sign + text.substring(sign.length() + 2), 8);
        }
        int exponent = Math.max(text.indexOf('e'), text.indexOf('E'));
        if (exponent >= 0) {
            return new FloatNum(Double.parseDouble(exponent == text.length() - 1 ? text + "0" : text));
        }
        int dot = text.indexOf('.');
        return dot > 0 ? decimal(text, dot) : integer(text, 10);
    }

    private static Num decimal(String text, int dot) {
        int end = text.length();
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        String whole = text.substring(0, dot);
        int decimals = end - dot - 1;
        if (decimals == 0) {
            return integer(whole, 10);
        }
        Num digits = integer(whole + text.substring(dot + 1, end), 10);
        if (decimals <= EXACT_DECIMALS && digits instanceof IntNum integer && integer.value == integer.intValue()) {
            return RatNum.div(integer.value, (long) Math.pow(10, decimals));
        }
        return new FloatNum(Double.parseDouble(text));
    }

    private static Num integer(String digits, int base) {
        return digits.length() <= SHORT_LENGTH
                ? new IntNum(Long.parseLong(digits, base))
                : Num.of(new BigInteger(digits, base));
    }
}
