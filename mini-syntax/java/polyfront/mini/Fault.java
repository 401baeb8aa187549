package polyfront.mini;

import java.nio.charset.StandardCharsets;

/** A run-time fault of the program, and the wording of those that the JVM itself detects. */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int SHOWN_CALLERS = 10;

    Fault(String message) {
        super(message);
    }

    /** The primitive {@code @throw}. */
    public static Fault thrown(byte[] message) {
        return new Fault(new String(message, StandardCharsets.UTF_8));
    }

    public static Fault outOfRange(int index, int length) {
        return new Fault("index " + index + " is out of range for length " + length);
    }

    /** The message, the source line of the fault, and those of the calls that led there. */
    static String report(Throwable fault) {
        StringBuilder report = new StringBuilder("error: ").append(describe(fault).stripTrailing()).append('\n');
        int shown = 0;
        String previous = "";
        for (StackTraceElement frame : fault.getStackTrace()) {
            String place = frame.getFileName() + ":" + frame.getLineNumber();
            if (!isInProgram(frame) || place.equals(previous)) {
                continue;
            }
            if (shown > SHOWN_CALLERS) {
                return report.append("  ...\n").toString();
            }
            report.append(shown++ == 0 ? "  at " : "  called from ").append(place).append('\n');
            previous = place;
        }
        return report.toString();
    }

    /** The name of the standard module starts with a bracket. A fault in it is the caller's. */
    private static boolean isInProgram(StackTraceElement frame) {
        String file = frame.getFileName();
        return file != null && frame.getLineNumber() > 0 && !file.endsWith(".java") && !file.startsWith("<");
    }

    private static String describe(Throwable fault) {
        String message = String.valueOf(fault.getMessage());
        if (fault instanceof Fault) {
            return message;
        } else if (fault instanceof ArithmeticException) {
            return "division by zero";
        } else if (fault instanceof ArrayIndexOutOfBoundsException) {
            return message.startsWith("Index")
                    ? message.replace("Index", "index").replace("out of bounds", "is out of range")
                    : "an index is out of range";
        } else if (fault instanceof NegativeArraySizeException) {
            return "an array cannot have the length " + message;
        } else if (fault instanceof NullPointerException) {
            return "a variable, field or element is used before it is set";
        } else if (fault instanceof ClassCastException) {
            return "a value from @get or @copy does not have the type that was claimed for it";
        } else if (fault instanceof StackOverflowError) {
            return "the recursion is too deep";
        } else if (fault instanceof OutOfMemoryError) {
            return "there is no memory left";
        }
        return fault.toString();
    }
}
