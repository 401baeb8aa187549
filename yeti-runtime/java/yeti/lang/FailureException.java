package yeti.lang;

/** Thrown by {@code failWith}; Yeti code knows it as {@code Failure}. */
@SuppressWarnings("serial")
public class FailureException extends RuntimeException {
    public FailureException(String message) {
        super(message);
    }
}
