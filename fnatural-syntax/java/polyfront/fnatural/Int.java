package polyfront.fnatural;

import java.math.BigInteger;

/**
 * An unbounded integer. It is a {@code long} whenever it fits in one.
 *
 * <p>No instances are shared, so that the JIT compiler can keep intermediate results in registers.
 */
public final class Int {
    private final long small;
    /** Null unless the value is outside the range of {@code long}. */
    private final BigInteger big;

    private Int(long small, BigInteger big) {
        this.small = small;
        this.big = big;
    }

    public static Int of(long value) {
        return new Int(value, null);
    }

    public static Int parse(String digits) {
        return of(parseHalves(digits));
    }

    /** BigInteger reads digits in quadratic time, but multiplies faster than that. */
    private static BigInteger parseHalves(String digits) {
        int half = digits.length() / 2;
        if (half < 500) {
            return new BigInteger(digits);
        }
        BigInteger high = parseHalves(digits.substring(0, half)).multiply(BigInteger.TEN.pow(digits.length() - half));
        return high.add(parseHalves(digits.substring(half)));
    }

    private static Int of(BigInteger value) {
        return value.bitLength() < Long.SIZE ? of(value.longValue()) : new Int(0, value);
    }

    private BigInteger widened() {
        return big == null ? BigInteger.valueOf(small) : big;
    }

    /** The value for a switch, or {@code Integer.MIN_VALUE}, which no pattern has, if it is no {@code int}. */
    public int key() {
        return big == null && small == (int) small ? (int) small : Integer.MIN_VALUE;
    }

    public Int add(Int other) {
        long sum = small + other.small;
        boolean fits = big == null && other.big == null && ((small ^ sum) & (other.small ^ sum)) >= 0;
        return fits ? of(sum) : of(widened().add(other.widened()));
    }

    public Int subtract(Int other) {
        long difference = small - other.small;
        boolean fits = big == null && other.big == null && ((small ^ other.small) & (small ^ difference)) >= 0;
        return fits ? of(difference) : of(widened().subtract(other.widened()));
    }

    public Int multiply(Int other) {
        long low = small * other.small;
        boolean fits = big == null && other.big == null && Math.multiplyHigh(small, other.small) == low >> 63;
        return fits ? of(low) : of(widened().multiply(other.widened()));
    }

    /** Rounds down. */
    public Int divide(Int divisor, String place) {
        if (big == null && divisor.small > 0) {
            return of(Math.floorDiv(small, divisor.small));
        }
        return of(floorDivide(divisor, place)[0]);
    }

    /** Takes the sign of the divisor. */
    public Int remainder(Int divisor, String place) {
        if (big == null && divisor.small != 0) {
            return of(Math.floorMod(small, divisor.small));
        }
        return of(floorDivide(divisor, place)[1]);
    }

    private BigInteger[] floorDivide(Int divisor, String place) {
        BigInteger by = divisor.widened();
        if (by.signum() == 0) {
            throw new Failure("division by zero", place);
        }
        BigInteger[] result = widened().divideAndRemainder(by);
        if (result[1].signum() == -by.signum()) {
            result[0] = result[0].subtract(BigInteger.ONE);
            result[1] = result[1].add(by);
        }
        return result;
    }

    public Int power(Int exponent, String place) {
        BigInteger base = widened();
        BigInteger times = exponent.widened();
        if (times.signum() < 0) {
            throw new Failure("the exponent of `**` is negative", place);
        }
        if (base.abs().bitLength() <= 1 && times.signum() > 0) {
            return times.testBit(0) ? this : multiply(this);
        }
        try {
            return of(base.pow(times.intValueExact()));
        } catch (ArithmeticException overflow) {
            throw new Failure("the result of `**` is too large", place);
        }
    }

    public int compare(Int other) {
        return big == null && other.big == null ? Long.compare(small, other.small) : widened().compareTo(other.widened());
    }

    @Override
    public String toString() {
        return big == null ? Long.toString(small) : big.toString();
    }
}
