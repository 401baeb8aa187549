package yeti.lang;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** What a program's {@code main} does before and after its own code. */
public final class Program {
    /** An {@link MList}, or the {@code String[]} for one, so that a program that ignores it loads no list classes. */
    private static final ThreadLocal<Object> ARGUMENTS = new ThreadLocal<>();

    /** What {@link #start} made {@code System.out}. */
    private static PrintStream installed;

    private Program() {}

    /** Sets {@code _argv}, and makes the standard streams UTF-8 for Java code too. */
    public static void start(String[] arguments) {
        ARGUMENTS.set(arguments);
        if (System.out != installed) {
            Output output = new Output(System.out, null);
            installed = utf8(output);
            System.setOut(installed);
            System.setErr(utf8(new Output(System.err, output)));
        }
    }

    private static PrintStream utf8(OutputStream stream) {
        return new PrintStream(stream, false, StandardCharsets.UTF_8);
    }

    /** Called however the main thread ends. */
    public static void finish() {
        System.out.flush();
    }

    /** Ends the process when {@code threadExit} has ended the main thread. */
    public static void exit(ExitError reason) {
        io.exit(reason.getExitCode());
    }

    @Export("_argv")
    public static MList arguments() {
        if (!(ARGUMENTS.get() instanceof MList)) {
            ARGUMENTS.set(ARGUMENTS.get() instanceof String[] given ? new MList(given) : new MList());
        }
        return (MList) ARGUMENTS.get();
    }

    public static void setArguments(MList arguments) {
        ARGUMENTS.set(arguments);
    }
}
