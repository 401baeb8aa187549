package yeti.lang;

import java.util.concurrent.ThreadLocalRandom;

/** The numeric functions of {@code yeti.lang.std}. */
public final class Numbers {
    private Numbers() {}

    @Export("+")
    public static Num add(Num a, Num b) {
        return a.add(b);
    }

    @Export("-")
    public static Num subtract(Num a, Num b) {
        return a.sub(b);
    }

    @Export("*")
    public static Num multiply(Num a, Num b) {
        return a.mul(b);
    }

    @Export("/")
    public static Num divide(Num a, Num b) {
        return a.div(b);
    }

    @Export("div")
    public static Num quotient(Num a, Num b) {
        return a.intDiv(b);
    }

    @Export("%")
    public static Num remainder(Num a, Num b) {
        return a.rem(b);
    }

    @Export("b_and")
    public static Num and(Num a, Num b) {
        return a.and(b);
    }

    @Export("b_or")
    public static Num or(Num a, Num b) {
        return a.or(b);
    }

    @Export("xor")
    public static Num xor(Num a, Num b) {
        return a.xor(b);
    }

    @Export("shl")
    public static Num shiftLeft(Num value, int count) {
        return value.shl(count);
    }

    @Export("shr")
    public static Num shiftRight(Num value, int count) {
        return value.shl(-count);
    }

    @Export("negate")
    public static Num negate(Num value) {
        return value.subFrom(0);
    }

    @Export("abs")
    public static Num abs(Num value) {
        return value.compare(0) < 0 ? negate(value) : value;
    }

    @Export("int")
    public static Num truncate(Num value) {
        return Tower.isInteger(value) ? value : new IntNum(value.longValue());
    }

    @Export("round")
    public static Num round(Num value) {
        return Tower.isInteger(value) ? value : new IntNum(Math.round(value.doubleValue()));
    }

    @Export("pi")
    public static double pi() {
        return Math.PI;
    }

    @Export("sqrt")
    public static double sqrt(double value) {
        return Math.sqrt(value);
    }

    @Export("exp")
    public static double exp(double power) {
        return Math.exp(power);
    }

    @Export("ln")
    public static double ln(double value) {
        return Math.log(value);
    }

    @Export("sin")
    public static double sin(double angle) {
        return Math.sin(angle);
    }

    @Export("cos")
    public static double cos(double angle) {
        return Math.cos(angle);
    }

    @Export("tan")
    public static double tan(double angle) {
        return Math.tan(angle);
    }

    @Export("asin")
    public static double asin(double value) {
        return Math.asin(value);
    }

    @Export("acos")
    public static double acos(double value) {
        return Math.acos(value);
    }

    @Export("atan")
    public static double atan(double value) {
        return Math.atan(value);
    }

    @Export("randomInt")
    public static long randomInt(long limit) {
        return ThreadLocalRandom.current().nextLong(limit);
    }

    @Export("number")
    public static Num parse(String text) {
        return NumberParser.parse(text);
    }

    @Export("hex")
    public static String hex(Num value) {
        return inBase(16, value);
    }

    @Export("strOfInt")
    public static String inBase(int base, Num value) {
        if (base < Character.MIN_RADIX || base > Character.MAX_RADIX) {
            throw new IllegalArgumentException("Invalid base " + base);
        }
        return value instanceof BigNum ? value.toBigInteger().toString(base) : Long.toString(value.longValue(), base);
    }
}
