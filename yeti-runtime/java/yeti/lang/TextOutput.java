package yeti.lang;

import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;

/** An {@code output_handle}, and the functions of {@code yeti.lang.io} that make and use one. */
@SuppressWarnings("serial")
public final class TextOutput extends Methods {
    private static final Shape SHAPE = Shape.of("close`flush`write`writeln`");

    private final BufferedWriter writer;

    private TextOutput(BufferedWriter writer) {
        super(SHAPE);
        this.writer = writer;
    }

    @Export("writerHandle")
    public static AStruct of(BufferedWriter writer) {
        return new TextOutput(writer);
    }

    @Export("outputHandle")
    public static AStruct encoding(OutputStream stream, String encoding) throws IOException {
        return of(new BufferedWriter(new OutputStreamWriter(stream, encoding.isEmpty() ? "UTF-8" : encoding)));
    }

    @Export("openOutFile")
    public static AStruct open(String path, String encoding) throws IOException {
        // Refuses an unknown encoding before the file is emptied.
        encoding(OutputStream.nullOutputStream(), encoding);
        return encoding(new FileOutputStream(path), encoding);
    }

    @Export("writeFile")
    public static Object writeFile(String path, String encoding, Fun block) throws IOException {
        return io.withHandle(open(path, encoding), block);
    }

    @Export("putLines")
    public static void putLines(AStruct handle, AList lines) {
        Lists.forEach(lines, (Fun) handle.get("writeln"));
    }

    @Override
    Object call(String name, Object argument) throws IOException {
        switch (name) {
            case "write" -> writer.write((String) argument);
            case "writeln" -> {
                writer.write((String) argument);
                writer.newLine();
            }
            case "flush" -> writer.flush();
            default -> writer.close();
        }
        return null;
    }
}
