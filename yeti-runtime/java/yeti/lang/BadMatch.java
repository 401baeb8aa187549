package yeti.lang;

/** No option of a {@code case} that ends in {@code ...} matched. */
@SuppressWarnings("serial")
public class BadMatch extends IllegalArgumentException {
    public BadMatch(Object value) {
        super("bad match (" + value + ")");
    }

    /** Compiled code is shorter with this than with the constructor. */
    public static BadMatch of(Object value) {
        return new BadMatch(value);
    }
}
