package polyfront.fnatural;

/** A compiled program. It runs on a thread of its own, as only so can it choose the size of its stack. */
public abstract class Program implements Runnable {
    /** Enough for over a million calls. With more, endless recursion would take gigabytes before it failed. */
    private static final long STACK_BYTES = 256L << 20;

    /** The name of the source file. */
    private String source;

    protected Program() {}

    /** Runs the top-level statements. */
    public abstract void statements();

    public final void start(String source) {
        this.source = source;
        new Thread(null, this, "program", STACK_BYTES).start();
    }

    /** Passes on the value of a definition, which is null until the definition has run. */
    public static Object defined(Object value, String name, String place) {
        if (value == null) {
            throw new Failure("`" + name + "` is used before its definition has run", place);
        }
        return value;
    }

    @Override
    public final void run() {
        try {
            statements();
        } catch (Failure failure) {
            fail(failure.getMessage(), failure.place);
        } catch (StackOverflowError overflow) {
            fail("the recursion is too deep", placeOf(overflow));
        } catch (OutOfMemoryError exhaustion) {
            fail("out of memory", placeOf(exhaustion));
        } catch (ArithmeticException overflow) {
            fail("an integer is too large", placeOf(overflow));
        } catch (RuntimeException | Error defect) {
            // The default handler would leave the exit status at zero, since this is not the main thread.
            defect.printStackTrace();
            System.exit(1);
        }
    }

    private String placeOf(Throwable thrown) {
        for (StackTraceElement frame : thrown.getStackTrace()) {
            if (source.equals(frame.getFileName()) && frame.getLineNumber() > 0) {
                return source + ":" + frame.getLineNumber();
            }
        }
        return source;
    }

    private static void fail(String message, String place) {
        Output.complain("error: " + message + "\n --> " + place + "\n");
        System.exit(1);
    }
}
