package yeti.lang;

/** A hash lacks a key, or an array an index; Yeti code knows it as {@code NoSuchKey}. */
@SuppressWarnings("serial")
public class NoSuchKeyException extends IndexOutOfBoundsException {
    public NoSuchKeyException(String message) {
        super(message);
    }

    public NoSuchKeyException(long index, int length) {
        super("Array index " + index + " out of " + (length == 0 ? "empty range" : "range 0.." + (length - 1)));
    }
}
