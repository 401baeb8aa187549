package yeti.lang;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** The module {@code yeti.lang.io}, and those of its functions that use the standard streams or end the process. */
public final class io {
    private static Object value;

    private io() {}

    /** The module as a {@link Struct}. */
    public static synchronized Object eval() {
        if (value == null) {
            value = Modules.assemble(implementations());
        }
        return value;
    }

    static Class<?>[] implementations() {
        return new Class<?>[] {
            io.class, Program.class, Threads.class, Paths.class, TextInput.class, TextOutput.class, Binary.class,
            Fetch.class
        };
    }

    @Export("print")
    public static void print(Object value) {
        write(System.out, String.valueOf(value));
    }

    @Export("println")
    public static void println(Object value) {
        write(System.out, String.valueOf(value).concat(System.lineSeparator()));
    }

    @Export("eprintln")
    public static void eprintln(Object value) {
        write(System.err, String.valueOf(value).concat(System.lineSeparator()));
    }

    /** Writing bytes gives UTF-8 also when a Java program has called a module, and the streams are its own. */
    private static void write(PrintStream stream, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        stream.write(bytes, 0, bytes.length);
    }

    @Export("trace")
    public static Object trace(Object message, Object result) {
        eprintln(message);
        return result;
    }

    @Export("sysExit")
    public static Object exit(int status) {
        System.out.flush();
        System.exit(status);
        return null;
    }

    @Export("withHandle")
    public static Object withHandle(AStruct handle, Fun block) {
        return closing(handle, block, handle);
    }

    static Object closing(AStruct handle, Fun block, Object argument) {
        try {
            return block.apply(argument);
        } finally {
            ((Fun) handle.get("close")).apply(null);
        }
    }
}
