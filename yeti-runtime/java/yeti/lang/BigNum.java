package yeti.lang;

import java.math.BigDecimal;
import java.math.BigInteger;

/** An integer of any size. Arithmetic, and {@link Num#of}, make one only where 64 bits are too few. */
@SuppressWarnings("serial")
public final class BigNum extends Num {
    private final BigInteger value;

    public BigNum(BigInteger value) {
        this.value = value;
    }

    @Override
    public long remainder(long divisor) {
        return value.remainder(BigInteger.valueOf(divisor)).longValue();
    }

    @Override
    public Num shl(int count) {
        return of(value.shiftLeft(count));
    }

    @Override
    public long longValue() {
        return value.longValue();
    }

    @Override
    public double doubleValue() {
        return value.doubleValue();
    }

    @Override
    public BigInteger toBigInteger() {
        return value;
    }

    @Override
    public BigDecimal toBigDecimal() {
        return new BigDecimal(value);
    }

    @Override
    public String toString() {
        return value.toString();
    }
}
