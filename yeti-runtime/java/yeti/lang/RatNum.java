package yeti.lang;

/**
 * A fraction of 32-bit integers in its lowest terms, with a positive denominator. A result that does not fit becomes a
 * float. That holds for whole fractions too, so {@code 4 / 2} stays one and does not turn into an {@link IntNum}.
 */
@SuppressWarnings("serial")
public final class RatNum extends Num {
    private final int numerator;
    private final int denominator;

    private RatNum(int numerator, int denominator) {
        this.numerator = numerator;
        this.denominator = denominator;
    }

    /** The quotient, exact if its terms fit. */
    public static Num div(long numerator, long denominator) {
        if (denominator == 0) {
            throw new IllegalArgumentException("division by zero");
        }
        if (numerator == Long.MIN_VALUE || denominator == Long.MIN_VALUE) {
            return numerator == 0 ? new RatNum(0, 1) : new FloatNum((double) numerator / denominator);
        }
        long common = denominator == 1 ? 1 : gcd(Math.abs(numerator), Math.abs(denominator)) * Long.signum(denominator);
        long top = numerator / common;
        long bottom = denominator / common;
        return top == (int) top && bottom == (int) bottom
                ? new RatNum((int) top, (int) bottom)
                : new FloatNum((double) top / bottom);
    }

    private static long gcd(long a, long b) {
        while (b != 0) {
            long remainder = a % b;
            a = b;
            b = remainder;
        }
        return a;
    }

    public int numerator() {
        return numerator;
    }

    public int denominator() {
        return denominator;
    }

    @Override
    public Num intDiv(Num divisor) {
        return new IntNum(longValue()).intDiv(divisor);
    }

    @Override
    public Num rem(Num divisor) {
        return new IntNum(longValue()).rem(divisor);
    }

    @Override
    public long longValue() {
        return numerator / denominator;
    }

    @Override
    public double doubleValue() {
        return (double) numerator / denominator;
    }

    @Override
    public String toString() {
        return denominator == 1 ? Integer.toString(numerator) : Double.toString(doubleValue());
    }
}
