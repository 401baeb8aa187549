package yeti.lang;

import java.math.BigDecimal;

/** An integer that fits 64 bits. Results are never cached, so that the JIT compiler can remove the short-lived ones. */
@SuppressWarnings("serial")
public final class IntNum extends Num {
    public final long value;

    public IntNum(long value) {
        this.value = value;
    }

    public IntNum(int value) {
        this.value = value;
    }

    /** Boxes a value; compiled code is shorter with this than with the constructor. */
    public static Num of(long value) {
        return new IntNum(value);
    }

    /** Whether an integer has at most 47 bits, sign included. Compiled code relies on that to rule out overflow. */
    public static boolean isSmall(long value) {
        return value << 17 >> 17 == value;
    }

    public static boolean isSmall(Object number) {
        return number instanceof IntNum integer && isSmall(integer.value);
    }

    @Override
    public Num add(Num other) {
        return other instanceof IntNum integer ? add(integer.value) : Tower.add(this, other);
    }

    @Override
    public Num add(long other) {
        long sum = value + other;
        return ((value ^ sum) & (other ^ sum)) < 0 ? Tower.add(this, new IntNum(other)) : new IntNum(sum);
    }

    @Override
    public Num sub(Num other) {
        return other instanceof IntNum integer ? difference(value, integer.value) : Tower.subtract(this, other);
    }

    @Override
    public Num sub(long other) {
        return difference(value, other);
    }

    @Override
    public Num subFrom(long minuend) {
        return difference(minuend, value);
    }

    private static Num difference(long a, long b) {
        long difference = a - b;
        return ((a ^ b) & (a ^ difference)) < 0 ? Tower.subtract(new IntNum(a), new IntNum(b)) : new IntNum(difference);
    }

    @Override
    public Num mul(Num other) {
        return other instanceof IntNum integer ? mul(integer.value) : Tower.multiply(this, other);
    }

    @Override
    public Num mul(long other) {
        long product = value * other;
        boolean fits = Math.multiplyHigh(value, other) == product >> 63;
        return fits ? new IntNum(product) : Tower.multiply(this, new IntNum(other));
    }

    @Override
    public Num intDiv(Num divisor) {
        return divisor instanceof BigNum ? super.intDiv(divisor) : intDiv(divisor.longValue());
    }

    @Override
    public Num intDiv(long divisor) {
        return divisor == -1 ? subFrom(0) : new IntNum(value / divisor);
    }

    @Override
    public Num rem(Num divisor) {
        return divisor instanceof BigNum ? super.rem(divisor) : new IntNum(value % divisor.longValue());
    }

    @Override
    public int compare(Num other) {
        return other instanceof IntNum integer ? compare(integer.value) : Tower.compare(this, other);
    }

    @Override
    public int compare(long other) {
        return value < other ? -1 : value > other ? 1 : 0;
    }

    @Override
    public boolean equals(long other) {
        return value == other;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof IntNum integer ? value == integer.value : super.equals(other);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(value);
    }

    @Override
    public long longValue() {
        return value;
    }

    @Override
    public float floatValue() {
        return value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    @Override
    public BigDecimal toBigDecimal() {
        return BigDecimal.valueOf(value);
    }

    @Override
    public String toString() {
        return Long.toString(value);
    }
}
