package yeti.lang;

import java.io.OutputStream;
import java.io.PrintStream;

/**
 * A standard stream that is cheap to write much to, and still looks unbuffered.
 *
 * <p>The first writes go straight through, so a short program starts no thread. After those, bytes are gathered, and
 * sent on by a timer, before standard error is written, before standard input is read, and when the process ends.
 */
final class Output extends OutputStream {
    private static final int DIRECT_WRITES = 500;
    private static final int CAPACITY = 32 * 1024;
    private static final long LONGEST_WAIT_MILLISECONDS = 20;

    private final PrintStream target;

    /** For standard error, which is never buffered: the stream whose earlier output must come first. */
    private final Output earlier;

    private int writes;
    private byte[] buffer;
    private int length;

    Output(PrintStream target, Output earlier) {
        this.target = target;
        this.earlier = earlier;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int start, int count) {
        if (earlier != null) {
            earlier.flush();
        } else if (writes <= DIRECT_WRITES && writes++ == DIRECT_WRITES) {
            buffer = Flusher.start(this) ? new byte[CAPACITY] : null;
        }
        if (count > CAPACITY - length) {
            flush();
        }
        if (buffer == null || count > CAPACITY) {
            target.write(bytes, start, count);
            target.flush();
            return;
        }
        if (length == 0) {
            notify();
        }
        System.arraycopy(bytes, start, buffer, length, count);
        length += count;
    }

    /** Other shutdown hooks may still write. */
    private synchronized void stopBuffering() {
        flush();
        buffer = null;
    }

    @Override
    public synchronized void flush() {
        if (length > 0) {
            target.write(buffer, 0, length);
            target.flush();
            length = 0;
        }
    }

    @Override
    public void close() {
        stopBuffering();
        target.close();
    }

    private synchronized void awaitBytes() throws InterruptedException {
        while (length == 0) {
            wait();
        }
    }

    /** The timer, which sleeps for good while there is nothing to send. */
    private static final class Flusher extends Thread {
        private final Output output;

        private Flusher(Output output) {
            super("standard output");
            this.output = output;
            setDaemon(true);
        }

        /** Arranges for the output to be flushed, unless the process is already ending. */
        static boolean start(Output output) {
            try {
                Runtime.getRuntime().addShutdownHook(new Thread() {
                    @Override
                    public void run() {
                        output.stopBuffering();
                    }
                });
            } catch (IllegalStateException alreadyEnding) {
                return false;
            }
            new Flusher(output).start();
            return true;
        }

        @Override
        public void run() {
            try {
                while (true) {
                    output.awaitBytes();
                    sleep(LONGEST_WAIT_MILLISECONDS);
                    output.flush();
                }
            } catch (InterruptedException e) {
                output.stopBuffering();
            }
        }
    }
}
