package polyfront.fnatural;

/** A run-time error of the program. It ends the program, with a message instead of a stack trace. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** As {@code file:line:column}. */
    final String place;

    public Failure(String message, String place) {
        super(message, null, false, false);
        this.place = place;
    }
}
