package yeti.lang;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** The functions of {@code yeti.lang.io} that read and write bytes. */
@SuppressWarnings("serial")
public final class Binary {
    /** A read is given at least so much room, and that room counts towards the limit of {@code binReadAll}. */
    private static final int HEADROOM = 2048;

    private Binary() {}

    @Export("binInputHandle")
    public static AStruct input(InputStream stream) {
        return new Methods(Shape.of("close`read`")) {
            @Override
            Object call(String name, Object argument) throws IOException {
                if (name == "read") {
                    return new Reader(stream, (byte[]) argument);
                }
                stream.close();
                return null;
            }
        };
    }

    @Export("binOutputHandle")
    public static AStruct output(OutputStream stream) {
        return new Methods(Shape.of("close`flush`write`")) {
            @Override
            Object call(String name, Object argument) throws IOException {
                switch (name) {
                    case "write" -> stream.write(PArray.bytes((AList) argument));
                    case "flush" -> stream.flush();
                    default -> stream.close();
                }
                return null;
            }
        };
    }

    @Export("binReadFile")
    public static Object readFile(String path, Fun block) throws IOException {
        return io.withHandle(input(new FileInputStream(path)), block);
    }

    @Export("binWriteFile")
    public static Object writeFile(String path, Fun block) throws IOException {
        AStruct handle = output(new FileOutputStream(path));
        return io.closing(handle, block, handle.get("write"));
    }

    @Export("binReadAll")
    public static AList readAll(long limit, AStruct handle) throws IOException {
        Fun read = (Fun) handle.get("read");
        byte[] buffer = new byte[4 * HEADROOM];
        int length = 0;
        try {
            while (true) {
                if (buffer.length - length < HEADROOM) {
                    buffer = Arrays.copyOf(buffer, Math.multiplyExact(buffer.length, 2));
                }
                int count = ((Num) read.apply(buffer, new IntNum(length))).intValue();
                if (count < 0) {
                    return PArray.wrap(buffer, 0, length);
                }
                length += count;
                if (limit > 0 && length > limit - HEADROOM) {
                    throw new IOException("Read limit " + limit + " exceeded");
                }
            }
        } finally {
            ((Fun) handle.get("close")).apply(null);
        }
    }

    /** A handle's {@code read}, with its buffer. */
    private static final class Reader extends Fun {
        private final InputStream stream;
        private final byte[] buffer;

        Reader(InputStream stream, byte[] buffer) {
            this.stream = stream;
            this.buffer = buffer;
        }

        @Override
        public Object apply(Object offset) {
            int start = ((Num) offset).intValue();
            try {
                return new IntNum(stream.read(buffer, start, buffer.length - start));
            } catch (IOException e) {
                throw Core.unchecked(e);
            }
        }
    }
}
