package yeti.lang;

/** A 64-bit float. Arithmetic with a float on either side gives a float. */
@SuppressWarnings("serial")
public final class FloatNum extends Num {
    public final double value;

    public FloatNum(double value) {
        this.value = value;
    }

    /** Boxes a value; compiled code is shorter with this than with the constructor. */
    public static Num of(double value) {
        return new FloatNum(value);
    }

    @Override
    public Num add(Num other) {
        return new FloatNum(value + other.doubleValue());
    }

    @Override
    public Num sub(Num other) {
        return new FloatNum(value - other.doubleValue());
    }

    @Override
    public Num mul(Num other) {
        return new FloatNum(value * other.doubleValue());
    }

    @Override
    public Num div(Num divisor) {
        return new FloatNum(value / divisor.doubleValue());
    }

    @Override
    public Num intDiv(Num divisor) {
        if (Math.abs(value) >= 0x1p63) {
            return new FloatNum(value / divisor.toBigInteger().doubleValue());
        }
        return new IntNum(longValue()).intDiv(divisor);
    }

    @Override
    public Num rem(Num divisor) {
        return new IntNum(longValue()).rem(divisor);
    }

    @Override
    public int compare(Num other) {
        double right = other.doubleValue();
        return value < right ? -1 : value > right ? 1 : 0;
    }

    @Override
    boolean isNaN() {
        return Double.isNaN(value);
    }

    @Override
    public int intValue() {
        return (int) value;
    }

    @Override
    public long longValue() {
        return (long) value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    @Override
    public String toString() {
        return Double.toString(value);
    }
}
