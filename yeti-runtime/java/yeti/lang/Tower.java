package yeti.lang;

/**
 * Arithmetic across kinds of numbers. Two integers give an integer; a fraction with a fraction or a 32-bit integer
 * gives a fraction; every other pair gives a float.
 */
final class Tower {
    private Tower() {}

    static Num add(Num a, Num b) {
        if (isInteger(a) && isInteger(b)) {
            return Num.of(a.toBigInteger().add(b.toBigInteger()));
        }
        if (isFraction(a) && isFraction(b)) {
            return RatNum.div(top(a) * bottom(b) + top(b) * bottom(a), bottom(a) * bottom(b));
        }
        return new FloatNum(a.doubleValue() + b.doubleValue());
    }

    static Num subtract(Num a, Num b) {
        if (isInteger(a) && isInteger(b)) {
            return Num.of(a.toBigInteger().subtract(b.toBigInteger()));
        }
        if (isFraction(a) && isFraction(b)) {
            return RatNum.div(top(a) * bottom(b) - top(b) * bottom(a), bottom(a) * bottom(b));
        }
        return new FloatNum(a.doubleValue() - b.doubleValue());
    }

    static Num multiply(Num a, Num b) {
        if (isInteger(a) && isInteger(b)) {
            return Num.of(a.toBigInteger().multiply(b.toBigInteger()));
        }
        if (isFraction(a) && isFraction(b)) {
            return RatNum.div(top(a) * top(b), bottom(a) * bottom(b));
        }
        return new FloatNum(a.doubleValue() * b.doubleValue());
    }

    /** Unlike the other operations, this gives a float for a big integer. */
    static Num divide(Num a, Num b) {
        if (a instanceof IntNum dividend && b instanceof IntNum divisor) {
            return RatNum.div(dividend.value, divisor.value);
        }
        if (isFraction(a) && isFraction(b)) {
            if (top(b) == 0 && a instanceof RatNum) {
                throw new ArithmeticException("/ by zero");
            }
            return RatNum.div(top(a) * bottom(b), bottom(a) * top(b));
        }
        if (a instanceof IntNum && b instanceof RatNum || a instanceof RatNum && b instanceof IntNum) {
            return new FloatNum((double) top(a) * bottom(b) / ((double) bottom(a) * top(b)));
        }
        return new FloatNum(a.doubleValue() / b.doubleValue());
    }

    static int compare(Num a, Num b) {
        if (isInteger(a) && isInteger(b)) {
            return a.toBigInteger().compareTo(b.toBigInteger());
        }
        if (isFraction(a) && isFraction(b)) {
            return Long.compare(top(a) * bottom(b), top(b) * bottom(a));
        }
        double left = a.doubleValue();
        double right = b.doubleValue();
        return left < right ? -1 : left > right ? 1 : 0;
    }

    static boolean isInteger(Num number) {
        return number instanceof IntNum || number instanceof BigNum;
    }

    /** Whether both terms fit 32 bits, so that no product or sum of products above overflows. */
    private static boolean isFraction(Num number) {
        return number instanceof IntNum integer ? integer.value == (int) integer.value : number instanceof RatNum;
    }

    private static long top(Num number) {
        return number instanceof RatNum fraction ? fraction.numerator() : number.longValue();
    }

    private static long bottom(Num number) {
        return number instanceof RatNum fraction ? fraction.denominator() : 1;
    }
}
