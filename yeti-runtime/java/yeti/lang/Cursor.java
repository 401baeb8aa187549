package yeti.lang;

/** Hands out the elements of a sequence, computing each only when it is asked for. */
public abstract class Cursor {
    /** What {@link #next} gives when no element is left; it is not called again after that. */
    public static final Object END = new Object();

    Cursor() {}

    public abstract Object next();

    /** The first element of a list that may be empty, or {@link #END}. */
    public static Object first(AList list) {
        return Lists.isEmpty(list) ? END : list.first();
    }

    /** The elements after {@link #first}. It must not be asked for one if the list is empty. */
    public static Cursor following(AList list) {
        return list == null ? null : list.following();
    }

    /** Walks any list by its cells. */
    static final class Cells extends Cursor {
        private AList cell;

        Cells(AList cell) {
            this.cell = cell;
        }

        @Override
        public Object next() {
            AList next = cell.rest();
            cell = next;
            return next == null ? END : next.first();
        }
    }
}
