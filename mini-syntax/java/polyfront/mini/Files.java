package polyfront.mini;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The primitives for input and output. A descriptor is an index into the open streams. */
public final class Files {
    private static final int READ = 0;
    private static final int WRITE = 1;
    private static final int APPEND = 2;
    private static final int STANDARD_STREAMS = 3;
    private static final int BUFFER_BYTES = 1 << 15;

    private static final byte[] OUTPUT = new byte[BUFFER_BYTES];
    private static int buffered;
    /** Null where a descriptor has been closed. */
    private static final List<Closeable> STREAMS = new ArrayList<>(List.of(System.in, System.out, System.err));

    private Files() {}

    /** The lowest free descriptor above the standard ones, or -1 if the file cannot be opened. */
    public static int open(byte[] name, int mode) {
        String path = new String(name, StandardCharsets.UTF_8);
        Closeable stream;
        try {
            stream = switch (mode) {
                case READ -> new BufferedInputStream(new FileInputStream(path));
                case WRITE, APPEND -> new BufferedOutputStream(new FileOutputStream(path, mode == APPEND));
                default -> throw new Fault("the modes of @open are 0 (read), 1 (write) and 2 (append), not " + mode);
            };
        } catch (IOException refusal) {
            return -1;
        }
        int descriptor = STANDARD_STREAMS;
        while (descriptor < STREAMS.size() && STREAMS.get(descriptor) != null) {
            descriptor++;
        }
        if (descriptor == STREAMS.size()) {
            STREAMS.add(null);
        }
        STREAMS.set(descriptor, stream);
        return descriptor;
    }

    public static void close(int descriptor) {
        Closeable stream = stream(descriptor);
        STREAMS.set(descriptor, null);
        try {
            if (descriptor >= STANDARD_STREAMS) {
                stream.close();
            }
        } catch (IOException failure) {
            throw fault("close", descriptor, failure);
        }
    }

    /** At most {@code count} bytes, up to and including a {@code delimiter} that is not zero. */
    public static byte[] read(int descriptor, int count, byte delimiter) {
        if (!(stream(descriptor) instanceof InputStream input)) {
            throw new Fault("descriptor " + descriptor + " is not open for reading");
        } else if (count < 0) {
            throw new Fault("@read cannot read " + count + " bytes");
        }
        try {
            // A prompt must show before the program waits for its answer.
            if (descriptor == 0 && buffered > 0 && input.available() == 0) {
                flushOutput();
            }
            return delimiter == 0 ? input.readNBytes(count) : readThrough(input, count, delimiter);
        } catch (IOException failure) {
            throw fault("read", descriptor, failure);
        }
    }

    public static int write(int descriptor, byte[] text) {
        if (!(stream(descriptor) instanceof OutputStream output)) {
            throw new Fault("descriptor " + descriptor + " is not open for writing");
        } else if (descriptor == 1) {
            print(text);
            return text.length;
        } else if (descriptor == 2) {
            flushOutput();
        }
        try {
            output.write(text);
            return text.length;
        } catch (IOException failure) {
            throw fault("write", descriptor, failure);
        }
    }

    static void closeAll() {
        for (int descriptor = STANDARD_STREAMS; descriptor < STREAMS.size(); descriptor++) {
            if (STREAMS.get(descriptor) != null) {
                close(descriptor);
            }
        }
    }

    static synchronized void flushOutput() {
        if (buffered > 0) {
            System.out.write(OUTPUT, 0, buffered);
            buffered = 0;
            // This flushes too. Once nobody reads the output, a program that only prints would never end.
            if (System.out.checkError()) {
                System.exit(1);
            }
        }
    }

    private static synchronized void print(byte[] text) {
        for (int done = 0; done < text.length; ) {
            int count = Math.min(text.length - done, BUFFER_BYTES - buffered);
            System.arraycopy(text, done, OUTPUT, buffered, count);
            done += count;
            buffered += count;
            if (buffered == BUFFER_BYTES) {
                flushOutput();
            }
        }
    }

    private static byte[] readThrough(InputStream input, int count, byte delimiter) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int next; bytes.size() < count && (next = input.read()) >= 0; ) {
            bytes.write(next);
            if ((byte) next == delimiter) {
                break;
            }
        }
        return bytes.toByteArray();
    }

    private static Closeable stream(int descriptor) {
        Closeable stream = descriptor >= 0 && descriptor < STREAMS.size() ? STREAMS.get(descriptor) : null;
        if (stream == null) {
            throw new Fault("descriptor " + descriptor + " is not open");
        }
        return stream;
    }

    private static Fault fault(String verb, int descriptor, IOException failure) {
        return new Fault("cannot " + verb + " descriptor " + descriptor + ": " + failure.getMessage());
    }
}
