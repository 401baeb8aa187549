package yeti.lang;

/** Thrown by {@code threadExit}, and caught where the thread or the program started. */
@SuppressWarnings("serial")
public class ExitError extends Error {
    private final int exitCode;

    public ExitError(int exitCode) {
        super(null, null, false, false);
        this.exitCode = exitCode;
    }

    public int getExitCode() {
        return exitCode;
    }
}
