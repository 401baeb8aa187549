package yeti.lang;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A Yeti number: an integer of any size, a fraction of 32-bit integers, or a float.
 *
 * <p>The methods here are right for every pair of kinds. {@link IntNum} and {@link FloatNum} override them with short
 * paths that the JIT compiler inlines, and the overloads that take a {@code long} spare compiled code a box.
 */
@SuppressWarnings("serial")
public abstract class Num extends Number implements Comparable<Object> {
    Num() {}

    /** Reads a number that is written like a literal, with an optional sign and white space around it. */
    public static Num parseNum(String text) {
        return NumberParser.parse(text);
    }

    public static Num of(BigInteger value) {
        return value.bitLength() < Long.SIZE ? new IntNum(value.longValue()) : new BigNum(value);
    }

    public Num add(Num other) {
        return Tower.add(this, other);
    }

    public Num add(long other) {
        return add(new IntNum(other));
    }

    public Num sub(Num other) {
        return Tower.subtract(this, other);
    }

    public Num sub(long other) {
        return sub(new IntNum(other));
    }

    public Num subFrom(long minuend) {
        return new IntNum(minuend).sub(this);
    }

    public Num mul(Num other) {
        return Tower.multiply(this, other);
    }

    public Num mul(long other) {
        return mul(new IntNum(other));
    }

    public Num div(Num divisor) {
        return Tower.divide(this, divisor);
    }

    public Num div(long divisor) {
        return div(new IntNum(divisor));
    }

    public Num intDiv(Num divisor) {
        return of(toBigInteger().divide(divisor.toBigInteger()));
    }

    public Num intDiv(long divisor) {
        return intDiv(new IntNum(divisor));
    }

    public Num rem(Num divisor) {
        return of(toBigInteger().remainder(divisor.toBigInteger()));
    }

    /** Like {@link #rem}, for a divisor that bounds the result. */
    public long remainder(long divisor) {
        return longValue() % divisor;
    }

    public Num and(Num other) {
        return isBigWith(other)
                ? of(toBigInteger().and(other.toBigInteger()))
                : new IntNum(longValue() & other.longValue());
    }

    public Num or(Num other) {
        return isBigWith(other)
                ? of(toBigInteger().or(other.toBigInteger()))
                : new IntNum(longValue() | other.longValue());
    }

    public Num xor(Num other) {
        return isBigWith(other)
                ? of(toBigInteger().xor(other.toBigInteger()))
                : new IntNum(longValue() ^ other.longValue());
    }

    private boolean isBigWith(Num other) {
        return this instanceof BigNum || other instanceof BigNum;
    }

    /** Shifts the integer part left. A negative count shifts right, without the sign if the number fits 64 bits. */
    public Num shl(int count) {
        long value = longValue();
        if (count < 0) {
            return new IntNum(value >>> -count);
        }
        if (count < Long.SIZE && value << count >> count == value) {
            return new IntNum(value << count);
        }
        return of(BigInteger.valueOf(value).shiftLeft(count));
    }

    /** Orders two numbers. NaN is neither below nor above any number. */
    public int compare(Num other) {
        return Tower.compare(this, other);
    }

    public int compare(long other) {
        return compare(new IntNum(other));
    }

    @Override
    public final int compareTo(Object other) {
        return compare((Num) other);
    }

    public boolean equals(long other) {
        return equals(new IntNum(other));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Num number && compare(number) == 0 && !isNaN() && !number.isNaN();
    }

    boolean isNaN() {
        return false;
    }

    /** Equal numbers of different kinds have the same hash. */
    @Override
    public int hashCode() {
        double value = doubleValue();
        long whole = (long) value;
        return Long.hashCode(whole) ^ (value == whole ? 0 : Double.hashCode(value - whole));
    }

    @Override
    public int intValue() {
        return (int) longValue();
    }

    @Override
    public float floatValue() {
        return (float) doubleValue();
    }

    /** The integer part. A float beyond 64 bits gives the nearest {@code long}. */
    public BigInteger toBigInteger() {
        return BigInteger.valueOf(longValue());
    }

    public BigDecimal toBigDecimal() {
        return new BigDecimal(doubleValue());
    }
}
