package yeti.lang;

/**
 * Lets a compiled function return any number as a {@code long}, so that the usual one, an integer, needs no box. Any
 * other is kept aside for the thread until its caller unpacks it, which it does at once.
 */
public final class Packing {
    private static final long ASIDE = Long.MIN_VALUE;
    private static final ThreadLocal<Num> KEPT = new ThreadLocal<>();

    private Packing() {}

    public static long pack(Num number) {
        if (number instanceof IntNum integer && integer.value != ASIDE) {
            return integer.value;
        }
        KEPT.set(number);
        return ASIDE;
    }

    public static Num unpack(long packed) {
        return packed == ASIDE ? KEPT.get() : new IntNum(packed);
    }
}
