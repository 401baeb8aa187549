package yeti.lang;

/** An element was asked of an empty array; Yeti code knows it as {@code EmptyArray}. */
@SuppressWarnings("serial")
public class EmptyArrayException extends IllegalStateException {
    public EmptyArrayException(String message) {
        super(message);
    }
}
