package yeti.lang;

/** The functions of {@code yeti.lang.io} for threads. */
public final class Threads {
    private Threads() {}

    @Export("runnable")
    public static Runnable runnable(Fun block) {
        return new Runnable() {
            @Override
            public void run() {
                block.apply(null);
            }
        };
    }

    @Export("runThread")
    public static Thread start(AList options, Fun block) {
        Thread thread = new Thread() {
            @Override
            public void run() {
                try {
                    block.apply(null);
                } catch (ExitError exit) {
                    // Only the main thread has a status to give.
                }
            }
        };
        Options given = new Options(options);
        if (given.has("Daemon")) {
            thread.setDaemon(true);
        }
        if (given.has("ClassLoader")) {
            thread.setContextClassLoader((ClassLoader) given.get("ClassLoader"));
        }
        thread.start();
        return thread;
    }

    @Export("sleep")
    public static void sleep(Num seconds) throws InterruptedException {
        Thread.sleep(seconds.mul(1000).longValue());
    }

    @Export("threadExit")
    public static Object exit(int status) {
        throw new ExitError(status);
    }
}
