package polyfront.fnatural;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Prints values, in UTF-8 whatever the locale. */
public final class Output {
    private static final FileOutputStream STANDARD = new FileOutputStream(FileDescriptor.out);

    private Output() {}

    /** Shows the value of a top-level statement. */
    public static void show(Object value) {
        if (value != Data.NOTHING) {
            print(value);
        }
    }

    public static Object print(Object value) {
        StringBuilder line = new StringBuilder();
        append(line, value);
        try {
            STANDARD.write(line.append('\n').toString().getBytes(StandardCharsets.UTF_8));
        } catch (IOException closed) {
            // Printing is all that a program can do, so without a reader there is no reason to go on.
            System.exit(1);
        }
        return value;
    }

    static void complain(String message) {
        System.err.writeBytes(message.getBytes(StandardCharsets.UTF_8));
        System.err.flush();
    }

    private static void append(StringBuilder line, Object value) {
        if (value instanceof Integer character) {
            line.appendCodePoint(character);
        } else if (value instanceof List list) {
            appendList(line, list);
        } else if (value instanceof Data data) {
            line.append(data.constructor.name);
            for (int index = 0; index < data.constructor.arity; index++) {
                append(line.append(index == 0 ? "[" : ", "), data.field(index));
            }
            line.append(data.constructor.arity > 0 ? "]" : "");
        } else {
            line.append(value instanceof Function ? "<function>" : value);
        }
    }

    private static void appendList(StringBuilder line, List list) {
        boolean isText = list.first instanceof Integer;
        line.append(isText ? "" : "[");
        for (List rest = list; rest != List.EMPTY; rest = rest.rest) {
            append(line.append(isText || rest == list ? "" : ", "), rest.first);
        }
        line.append(isText ? "" : "]");
    }
}
