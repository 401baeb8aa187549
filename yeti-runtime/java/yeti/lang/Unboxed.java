package yeti.lang;

/**
 * Storage for elements that are mostly integers, floats or booleans. It is smaller than an array of objects, and
 * storing into it costs the collector nothing.
 *
 * <p>An element of another kind is kept in a second array, and its slot holds a mark. Storage never changes its kind,
 * so threads may write to different slots without a lock.
 */
@SuppressWarnings("serial")
abstract class Unboxed extends Slots {
    /** The array of primitives. */
    private final Object primitives;

    private final int capacity;
    private Object[] others;

    Unboxed(Object primitives, int capacity) {
        this.primitives = primitives;
        this.capacity = capacity;
    }

    final Object other(int index) {
        return others[index];
    }

    final void setOther(int index, Object value) {
        (others != null ? others : makeOthers())[index] = value;
    }

    private synchronized Object[] makeOthers() {
        if (others == null) {
            others = new Object[capacity];
        }
        return others;
    }

    @Override
    final void copyTo(int from, Slots slots, int to, int count) {
        Unboxed target = (Unboxed) slots;
        System.arraycopy(primitives, from, target.primitives, to, count);
        if (others != null) {
            System.arraycopy(others, from, target.makeOthers(), to, count);
        }
    }

    static final class Integers extends Unboxed {
        private static final long OTHER = Long.MIN_VALUE;

        private final long[] values;

        Integers(long[] values) {
            super(values, values.length);
            this.values = values;
        }

        @Override
        public Object get(int index) {
            long value = values[index];
            return value == OTHER ? other(index) : new IntNum(value);
        }

        @Override
        public void set(int index, Object value) {
            long unboxed = value instanceof IntNum integer ? integer.value : OTHER;
            if (unboxed == OTHER) {
                setOther(index, value);
            }
            values[index] = unboxed;
        }

        @Override
        Slots blank(int size) {
            return new Integers(new long[size]);
        }
    }

    /** The mark is NaN. */
    static final class Floats extends Unboxed {
        private final double[] values;

        Floats(double[] values) {
            super(values, values.length);
            this.values = values;
        }

        @Override
        public Object get(int index) {
            double value = values[index];
            return Double.isNaN(value) ? other(index) : new FloatNum(value);
        }

        @Override
        public void set(int index, Object value) {
            double unboxed = value instanceof FloatNum real ? real.value : Double.NaN;
            if (Double.isNaN(unboxed)) {
                setOther(index, value);
            }
            values[index] = unboxed;
        }

        @Override
        Slots blank(int size) {
            return new Floats(new double[size]);
        }
    }

    static final class Truths extends Unboxed {
        private static final byte OTHER = 2;

        private final byte[] values;

        Truths(byte[] values) {
            super(values, values.length);
            this.values = values;
        }

        @Override
        public Object get(int index) {
            byte value = values[index];
            return value == OTHER ? other(index) : Boolean.valueOf(value != 0);
        }

        @Override
        public void set(int index, Object value) {
            if (value instanceof Boolean truth) {
                values[index] = (byte) (truth ? 1 : 0);
            } else {
                setOther(index, value);
                values[index] = OTHER;
            }
        }

        @Override
        Slots blank(int size) {
            return new Truths(new byte[size]);
        }
    }
}
