package yeti.lang;

import java.lang.reflect.Array;

/** Part of an array of a primitive type, seen as a list. Bytes read as 0 to 255, and characters as strings. */
@SuppressWarnings("serial")
public final class PArray extends AList {
    private final Object array;
    private final int start;
    private final int end;

    private PArray(Object array, int start, int end) {
        this.array = array;
        this.start = start;
        this.end = end;
    }

    /** Shares the array, which may be {@code null}. */
    public static AList wrap(Object array) {
        return array == null ? null : wrap(array, 0, Array.getLength(array));
    }

    static AList wrap(Object array, int start, int end) {
        return start < end ? new PArray(array, start, end) : null;
    }

    /** The low eight bits of each number in a list. */
    public static byte[] bytes(AList list) {
        byte[] bytes = new byte[(int) Containers.length(list)];
        if (list instanceof PArray view && view.array instanceof byte[]) {
            System.arraycopy(view.array, view.start, bytes, 0, bytes.length);
            return bytes;
        }
        AList cell = list;
        for (int i = 0; i < bytes.length; i++, cell = cell.rest()) {
            bytes[i] = (byte) ((Num) cell.first()).longValue();
        }
        return bytes;
    }

    @Override
    public Object first() {
        if (array instanceof double[] doubles) {
            return new FloatNum(doubles[start]);
        } else if (array instanceof byte[] bytes) {
            return new IntNum(bytes[start] & 0xff);
        } else if (array instanceof int[] ints) {
            return new IntNum(ints[start]);
        } else if (array instanceof float[] floats) {
            return new FloatNum(floats[start]);
        } else if (array instanceof long[] longs) {
            return new IntNum(longs[start]);
        } else if (array instanceof short[] shorts) {
            return new IntNum(shorts[start]);
        } else if (array instanceof char[] chars) {
            return String.valueOf(chars[start]);
        }
        return ((boolean[]) array)[start];
    }

    @Override
    public AList rest() {
        return wrap(array, start + 1, end);
    }

    @Override
    public long length() {
        return end - start;
    }

    @Override
    AList take(long count) {
        return wrap(array, start, start + (int) Math.min(count, length()));
    }

    @Override
    AList drop(long count) {
        return wrap(array, start + (int) Math.min(count, length()), end);
    }

    @Override
    public AList map(Fun function) {
        return smap(function);
    }
}
