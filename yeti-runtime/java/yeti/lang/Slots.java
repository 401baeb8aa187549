package yeti.lang;

import java.io.Serializable;

/**
 * The storage of an {@link MList}: objects, or an {@link Unboxed} kind.
 *
 * <p>Compiled code calls {@link #get} and {@link #set} itself, so the JIT compiler learns the kind at each site.
 */
@SuppressWarnings("serial")
public abstract class Slots implements Serializable {
    Slots() {}

    /** Storage of the kind that suits a value. */
    static Slots suiting(Object value, int capacity) {
        if (value instanceof IntNum) {
            return new Unboxed.Integers(new long[capacity]);
        } else if (value instanceof FloatNum) {
            return new Unboxed.Floats(new double[capacity]);
        }
        return value instanceof Boolean ? new Unboxed.Truths(new byte[capacity]) : new Boxed(new Object[capacity]);
    }

    public abstract Object get(int index);

    public abstract void set(int index, Object value);

    /** Empty storage of the same kind. */
    abstract Slots blank(int capacity);

    /** Like {@link System#arraycopy}. {@code target} is of the same kind, and may be this. */
    abstract void copyTo(int from, Slots target, int to, int count);

    /** {@link #get} for the runtime's own calls, which meet every kind. */
    final Object read(int index) {
        return this instanceof Boxed boxed ? boxed.values[index] : get(index);
    }

    /** {@link #set} for the runtime's own calls, which meet every kind. */
    final void write(int index, Object value) {
        if (this instanceof Boxed boxed) {
            boxed.values[index] = value;
        } else {
            set(index, value);
        }
    }

    /** New storage of the same kind, which starts with a range of this. */
    final Slots copy(int from, int to, int capacity) {
        Slots copy = blank(capacity);
        copyTo(from, copy, 0, to - from);
        return copy;
    }

    /** A range of the elements. */
    Object[] toArray(int from, int to) {
        Object[] objects = new Object[to - from];
        for (int i = 0; i < objects.length; i++) {
            objects[i] = get(from + i);
        }
        return objects;
    }

    /** Walks a range of the elements. */
    final Cursor cursor(int from, int to) {
        return new Cursor() {
            private int next = from;

            @Override
            public Object next() {
                return next < to ? read(next++) : END;
            }
        };
    }

    static final class Boxed extends Slots {
        private final Object[] values;

        Boxed(Object[] values) {
            this.values = values;
        }

        @Override
        public Object get(int index) {
            return values[index];
        }

        @Override
        public void set(int index, Object value) {
            values[index] = value;
        }

        @Override
        Slots blank(int capacity) {
            return new Boxed(new Object[capacity]);
        }

        @Override
        void copyTo(int from, Slots target, int to, int count) {
            System.arraycopy(values, from, ((Boxed) target).values, to, count);
        }

        @Override
        Object[] toArray(int from, int to) {
            Object[] objects = new Object[to - from];
            System.arraycopy(values, from, objects, 0, objects.length);
            return objects;
        }
    }
}
