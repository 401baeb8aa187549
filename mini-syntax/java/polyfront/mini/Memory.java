package polyfront.mini;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The primitives on values and arrays. Sizes are in bytes: one for a char or a bool, and otherwise four. */
public final class Memory {
    private static final int WORD = 4;

    private Memory() {}

    /** A string literal, each of whose characters is a byte. */
    public static byte[] chars(String literal) {
        return literal.getBytes(StandardCharsets.ISO_8859_1);
    }

    /** A string literal in the place of an {@code array(top)}. */
    public static Object[] boxedChars(String literal) {
        Object[] boxed = new Object[literal.length()];
        for (int index = 0; index < boxed.length; index++) {
            boxed[index] = (byte) literal.charAt(index);
        }
        return boxed;
    }

    public static boolean isTrue(Object value) {
        if (value instanceof Number number) {
            return number.floatValue() != 0;
        }
        return !Boolean.FALSE.equals(value);
    }

    public static int cmpi(int left, int right) {
        return Integer.compare(left, right);
    }

    public static int cmpf(float left, float right) {
        return left < right ? -1 : left == right ? 0 : 1;
    }

    public static Object get(Object list, int index) {
        return ((Object[]) list)[index];
    }

    /** What is neither an array nor a tuple has no bytes that a program can reach. */
    public static int len(Object value) {
        return value.getClass().isArray() ? Array.getLength(value) * elementSize(value) : 0;
    }

    public static void copy(Object source, int from, int count, Object target, int to) {
        requireRange(source, from, count);
        requireRange(target, to, count);
        int size = elementSize(source);
        if (count == 0) {
            return;
        } else if (source.getClass() == target.getClass() && (from | count | to) % size == 0) {
            System.arraycopy(source, from / size, target, to / size, count / size);
        } else if (!isNumeric(source) || !isNumeric(target)) {
            throw new Fault("@copy moves bools and references only whole, and only among their own kind");
        } else {
            ByteBuffer bytes = bytesOf(target).put(to, bytesOf(source).array(), from, count);
            if (target instanceof int[] ints) {
                bytes.asIntBuffer().get(ints);
            } else if (target instanceof float[] floats) {
                bytes.asFloatBuffer().get(floats);
            }
        }
    }

    private static int elementSize(Object array) {
        return array instanceof byte[] || array instanceof boolean[] ? 1 : WORD;
    }

    private static boolean isNumeric(Object array) {
        return array instanceof byte[] || array instanceof int[] || array instanceof float[];
    }

    private static void requireRange(Object array, int start, int count) {
        int length = len(array);
        if (start < 0 || count < 0 || start > length - count) {
            throw new Fault(count + " bytes from " + start + " are out of range for " + length + " bytes");
        }
    }

    /** A string itself, or a copy of an array of numbers. */
    private static ByteBuffer bytesOf(Object array) {
        if (array instanceof byte[] chars) {
            return ByteBuffer.wrap(chars);
        }
        ByteBuffer bytes = ByteBuffer.allocate(len(array)).order(ByteOrder.LITTLE_ENDIAN);
        if (array instanceof int[] ints) {
            bytes.asIntBuffer().put(ints);
        } else {
            bytes.asFloatBuffer().put((float[]) array);
        }
        return bytes;
    }
}
