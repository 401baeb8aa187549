package yeti.lang;

import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringWriter;

/** An {@code input_handle}, and the functions of {@code yeti.lang.io} that make and use one. */
@SuppressWarnings("serial")
public final class TextInput extends Methods {
    private static final Shape SHAPE = Shape.of("close`contents`lines`rawClose`read`readln`");
    private static final int LARGEST_READ = 64 * 1024;

    private static TextInput standard;

    private final BufferedReader reader;

    /** Set once the text has been given away, as lines or whole, or closed raw. The handle then reads as ended. */
    private boolean spent;

    /** What the list of lines reads from, if there is one. */
    private Lines lines;

    private TextInput(BufferedReader reader) {
        super(SHAPE);
        this.reader = reader;
    }

    @Export("readerHandle")
    public static AStruct of(BufferedReader reader) {
        return new TextInput(reader);
    }

    @Export("inputHandle")
    public static AStruct decoding(InputStream stream, String encoding) throws IOException {
        return of(new BufferedReader(new InputStreamReader(stream, encoding.isEmpty() ? "UTF-8" : encoding)));
    }

    @Export("openInFile")
    public static AStruct open(String path, String encoding) throws IOException {
        InputStream stream = new FileInputStream(path);
        try {
            return decoding(stream, encoding);
        } catch (IOException unknownEncoding) {
            stream.close();
            throw unknownEncoding;
        }
    }

    @Export("readFile")
    public static Object readFile(String path, String encoding, Fun block) throws IOException {
        return io.withHandle(open(path, encoding), block);
    }

    @Export("stdin")
    public static synchronized AStruct standard() throws IOException {
        if (standard == null) {
            standard = (TextInput) decoding(new Prompting(), "");
        }
        return standard;
    }

    @Export("readln")
    public static Object readLine(Object unit) throws IOException {
        return ((TextInput) standard()).call("readln", null);
    }

    @Export("getContents")
    public static Object contents(AStruct handle) {
        return ((Fun) handle.get("contents")).apply(null);
    }

    @Export("getLines")
    public static Object lines(AStruct handle) {
        return ((Fun) handle.get("lines")).apply(null);
    }

    @Override
    Object call(String name, Object argument) throws IOException {
        return switch (name) {
            case "readln" -> spent ? Core.UNDEF_STR : Core.orUndefined(reader.readLine());
            case "read" -> spent ? Core.UNDEF_STR : read(((Num) argument).longValue());
            case "contents" -> spent ? Core.UNDEF_STR : readAll();
            case "lines" -> spent ? null : readLines();
            default -> close(name == "rawClose");
        };
    }

    private String read(long most) throws IOException {
        char[] buffer = new char[(int) Math.min(most, LARGEST_READ)];
        int count = reader.read(buffer);
        return count < 0 ? Core.UNDEF_STR : new String(buffer, 0, count);
    }

    private String readAll() throws IOException {
        spent = true;
        StringWriter text = new StringWriter();
        try (reader) {
            reader.transferTo(text);
        }
        return text.toString();
    }

    private AList readLines() {
        spent = true;
        lines = new Lines();
        return Stream.of(lines);
    }

    private Object close(boolean raw) throws IOException {
        try (reader) {
            if (lines != null && !raw) {
                lines.readAhead();
            }
        }
        spent |= raw;
        return null;
    }

    /** It holds no cell of its list, so lines that have been used can be collected. */
    private final class Lines extends Cursor {
        /** Once the reader has ended or been closed, the lines that have not been asked for. */
        private MList remaining;

        @Override
        public synchronized Object next() {
            try {
                String line = remaining == null ? reader.readLine() : null;
                if (line != null) {
                    return line;
                }
                readAhead();
                return remaining.isEmpty() ? END : remaining.shift();
            } catch (IOException e) {
                throw Core.unchecked(e);
            }
        }

        synchronized void readAhead() throws IOException {
            if (remaining == null) {
                remaining = new MList();
                try (reader) {
                    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                        remaining.add(line);
                    }
                }
            }
        }
    }

    /** Standard input, which shows any prompt before it waits. */
    private static final class Prompting extends FilterInputStream {
        Prompting() {
            super(System.in);
        }

        @Override
        public int read(byte[] buffer, int start, int count) throws IOException {
            System.out.flush();
            return super.read(buffer, start, count);
        }
    }
}
