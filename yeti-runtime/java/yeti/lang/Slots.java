package yeti.lang;

/** The storage of an {@link MList}, which is an {@code Object[]} or an {@link Unboxed}. */
final class Slots {
    private Slots() {}

    /** Storage of the kind that suits a value. */
    static Object suiting(Object value, int capacity) {
        if (value instanceof IntNum) {
            return new Unboxed.Integers(new long[capacity]);
        } else if (value instanceof FloatNum) {
            return new Unboxed.Floats(new double[capacity]);
        }
        return value instanceof Boolean ? new Unboxed.Truths(new byte[capacity]) : new Object[capacity];
    }

    static Object get(Object slots, int index) {
        if (slots instanceof Object[] objects) {
            return objects[index];
        }
        return slots instanceof Unboxed.Truths truths ? truths.get(index) : ((Unboxed) slots).get(index);
    }

    static void set(Object slots, int index, Object value) {
        if (slots instanceof Object[] objects) {
            objects[index] = value;
        } else if (slots instanceof Unboxed.Truths truths) {
            truths.set(index, value);
        } else {
            ((Unboxed) slots).set(index, value);
        }
    }

    /** Like {@link #get}, but with a profile of its own, so that the JIT compiler sees which kind of box it makes. */
    static Num getNumber(Object slots, int index) {
        return (Num) (slots instanceof Unboxed unboxed ? unboxed.get(index) : ((Object[]) slots)[index]);
    }

    static void setNumber(Object slots, int index, Num value) {
        if (slots instanceof Unboxed unboxed) {
            unboxed.set(index, value);
        } else {
            ((Object[]) slots)[index] = value;
        }
    }

    /** New storage of the same kind, which starts with a range of the old. */
    static Object copy(Object slots, int from, int to, int capacity) {
        Object copy = slots instanceof Unboxed unboxed ? unboxed.blank(capacity) : new Object[capacity];
        move(slots, from, copy, 0, to - from);
        return copy;
    }

    /** Like {@link System#arraycopy}, for storage of one kind. */
    static void move(Object source, int from, Object target, int to, int count) {
        if (source instanceof Unboxed unboxed) {
            unboxed.copyTo(from, (Unboxed) target, to, count);
        } else {
            System.arraycopy(source, from, target, to, count);
        }
    }

    /** A range of the elements, as objects. */
    static Object[] objects(Object slots, int from, int to) {
        Object[] objects = new Object[to - from];
        if (slots instanceof Object[]) {
            System.arraycopy(slots, from, objects, 0, objects.length);
        } else {
            for (int i = 0; i < objects.length; i++) {
                objects[i] = get(slots, from + i);
            }
        }
        return objects;
    }

    /** Walks a range of the storage. */
    static final class Walk extends Cursor {
        private final Object slots;
        private final int end;
        private int next;

        Walk(Object slots, int next, int end) {
            this.slots = slots;
            this.next = next;
            this.end = end;
        }

        @Override
        public Object next() {
            return next < end ? get(slots, next++) : END;
        }
    }
}
