package polyfront.mini;

/** Runs a program on a deep stack, since recursion is the only loop, and reports how it ends. */
public final class Program implements Runnable {
    /** Only what is used of it takes memory. */
    private static final long STACK_BYTES = 1L << 30;
    /** Output waits at most this long in the buffer. */
    private static final long FLUSH_MILLISECONDS = 50;

    private final Runnable body;
    private Throwable failure;

    private Program(Runnable body) {
        this.body = body;
    }

    /** Returns if the program ends well, and otherwise ends the JVM with status 1. */
    public static void start(Runnable body) {
        Program program = new Program(body);
        Thread thread = program.launch();
        while (thread.isAlive()) {
            try {
                thread.join(FLUSH_MILLISECONDS);
            } catch (InterruptedException interruption) {
                program.failure = interruption;
                break;
            } finally {
                Files.flushOutput();
            }
        }
        Files.flushOutput();
        if (program.failure != null) {
            System.err.print(Fault.report(program.failure));
            System.err.flush();
            System.exit(1);
        }
    }

    /** The primitive {@code @exit}. */
    public static void exit() {
        throw new Exit();
    }

    @Override
    public void run() {
        try {
            try {
                body.run();
            } finally {
                Files.closeAll();
            }
        } catch (Exit exit) {
            failure = null;
        } catch (RuntimeException | Error fault) {
            failure = fault;
        }
    }

    /** Settles for a smaller stack where the address space is limited. */
    private Thread launch() {
        for (long bytes = STACK_BYTES; ; bytes /= 4) {
            Thread thread = new Thread(null, this, "mini", bytes);
            try {
                thread.start();
                return thread;
            } catch (OutOfMemoryError refusal) {
                if (bytes == 0) {
                    throw refusal;
                }
            }
        }
    }

    private static final class Exit extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exit() {
            super(null, null, false, false);
        }
    }
}
