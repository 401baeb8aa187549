package polyfront.mini;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** The primitive {@code @format}, with the conversions of C. Each character of a string here stands for a byte. */
public final class Format {
    private static final String CONVERSIONS = "diuxXocsfFeEgG";
    private static final int DEFAULT_PRECISION = 6;
    private static final int WIDEST = 1 << 24;

    private final byte[] template;
    private int position;
    private String flags;
    private int width;
    /** Negative if none is given. */
    private int precision;

    private Format(byte[] template) {
        this.template = template;
    }

    /** A directive that is unknown, or for which no value is left, is copied as it is. */
    public static byte[] format(byte[] template, Object[] values) {
        return Memory.chars(new Format(template).expand(values));
    }

    private String expand(Object[] values) {
        StringBuilder text = new StringBuilder(template.length + 16);
        int used = 0;
        while (position < template.length) {
            int start = position;
            char next = take();
            if (next != '%') {
                text.append(next);
            } else if (isAt("%")) {
                text.append(take());
            } else {
                readOptions();
                if (used < values.length && isAt(CONVERSIONS)) {
                    text.append(convert(take(), values[used++]));
                } else {
                    text.append(slice(template, start, position));
                }
            }
        }
        return text.toString();
    }

    private void readOptions() {
        int start = position;
        skip("-+ 0#");
        flags = start == position ? "" : slice(template, start, position);
        width = number();
        precision = -1;
        if (isAt(".")) {
            position++;
            precision = number();
        }
        skip("hl");
    }

    private String convert(char conversion, Object value) {
        if (conversion == 's' && value instanceof byte[] string) {
            return pad("", slice(string, 0, precision < 0 ? string.length : Math.min(precision, string.length)), false);
        }
        Object atom = value instanceof Boolean truth ? (Object) (truth ? 1 : 0) : value;
        String text;
        if ("fFeEgG".indexOf(conversion) >= 0 && atom instanceof Number number) {
            text = fractional(Character.toLowerCase(conversion), number.doubleValue());
        } else if (conversion != 's' && (atom instanceof Integer || atom instanceof Byte)) {
            text = integral(Character.toLowerCase(conversion), ((Number) atom).intValue());
        } else {
            String wanted = conversion == 's' ? "a string" : "fFeEgG".indexOf(conversion) >= 0 ? "a float" : "an int";
            throw new Fault("the directive %" + conversion + " of @format needs " + wanted);
        }
        return Character.isUpperCase(conversion) ? text.toUpperCase(Locale.ROOT) : text;
    }

    private String integral(char conversion, int value) {
        if (conversion == 'c') {
            return pad("", String.valueOf((char) (value & 0xFF)), false);
        }
        boolean isSigned = conversion == 'd' || conversion == 'i';
        int radix = conversion == 'x' ? 16 : conversion == 'o' ? 8 : 10;
        long magnitude = isSigned ? Math.abs((long) value) : Integer.toUnsignedLong(value);
        String digits = precision == 0 && value == 0 ? "" : Long.toString(magnitude, radix);
        if (digits.length() < precision) {
            digits = "0".repeat(precision - digits.length()) + digits;
        }
        String prefix = isSigned ? sign(value < 0) : "";
        if (has('#') && radix == 16 && value != 0) {
            prefix = "0x";
        } else if (has('#') && radix == 8 && !digits.startsWith("0")) {
            prefix = "0";
        }
        return pad(prefix, digits, precision < 0);
    }

    /** Rounds the exact binary value, to even on a tie, as C does and {@code String.format} does not. */
    private String fractional(char conversion, double value) {
        String sign = sign(value < 0 || value == 0 && 1 / value < 0);
        if (!Double.isFinite(value)) {
            return pad(sign, Double.isNaN(value) ? "nan" : "inf", false);
        }
        BigDecimal exact = new BigDecimal(Math.abs(value));
        int digits = precision < 0 ? DEFAULT_PRECISION : precision;
        if (conversion == 'f') {
            return pad(sign, fixed(exact, digits, false), true);
        }
        boolean isGeneral = conversion == 'g';
        int significant = isGeneral ? Math.max(digits, 1) : digits + 1;
        BigDecimal rounded = exact.round(new MathContext(significant, RoundingMode.HALF_EVEN));
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (isGeneral && exponent >= -4 && exponent < significant) {
            return pad(sign, fixed(rounded, significant - 1 - exponent, true), true);
        }
        String power = (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
        return pad(sign, fixed(rounded.movePointLeft(exponent), significant - 1, isGeneral) + power, true);
    }

    private String fixed(BigDecimal value, int decimals, boolean dropsZeros) {
        BigDecimal rounded = value.setScale(decimals, RoundingMode.HALF_EVEN);
        String text = (dropsZeros && !has('#') ? rounded.stripTrailingZeros() : rounded).toPlainString();
        return decimals == 0 && has('#') ? text + "." : text;
    }

    private String sign(boolean isNegative) {
        return isNegative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
    }

    private String pad(String prefix, String body, boolean allowsZeros) {
        int missing = width - prefix.length() - body.length();
        if (missing <= 0) {
            return prefix.concat(body);
        } else if (has('-')) {
            return prefix + body + " ".repeat(missing);
        }
        return allowsZeros && has('0') ? prefix + "0".repeat(missing) + body : " ".repeat(missing) + prefix + body;
    }

    private int number() {
        int number = 0;
        while (isAt("0123456789")) {
            number = Math.min(number * 10 + take() - '0', WIDEST);
        }
        return number;
    }

    private boolean has(char flag) {
        return flags.indexOf(flag) >= 0;
    }

    private boolean isAt(String characters) {
        return position < template.length && characters.indexOf(template[position] & 0xFF) >= 0;
    }

    private void skip(String characters) {
        while (isAt(characters)) {
            position++;
        }
    }

    private char take() {
        return (char) (template[position++] & 0xFF);
    }

    private static String slice(byte[] bytes, int start, int end) {
        return new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
    }
}
