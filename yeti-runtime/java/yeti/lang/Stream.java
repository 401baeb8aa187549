package yeti.lang;

/**
 * A cell of a list whose other elements a {@link Cursor} computes on demand. Each is computed once and kept in the next
 * cell, to which the cursor passes.
 */
@SuppressWarnings("serial")
final class Stream extends AList {
    private final Object first;

    /** The cursor, then the next cell or {@code null}. Only a cell is read without the lock. */
    private Object tail;

    /** Whether the list will be walked just once, so that its elements need not be kept. */
    boolean temporary;

    Stream(Object first, Cursor others) {
        this.first = first;
        this.tail = others;
    }

    /** The list of all that a cursor has left. */
    static AList of(Cursor elements) {
        Object first = elements.next();
        return first == Cursor.END ? null : new Stream(first, elements);
    }

    @Override
    public Object first() {
        return first;
    }

    @Override
    public AList rest() {
        return tail instanceof AList rest ? rest : force();
    }

    private synchronized AList force() {
        if (tail instanceof Cursor others) {
            try {
                tail = of(others);
            } catch (Throwable failure) {
                tail = new Failed(failure);
                throw failure;
            }
        }
        return (AList) tail;
    }

    @Override
    public Cursor following() {
        return temporary && tail instanceof Cursor others ? others : super.following();
    }

    /** A cursor that threw has lost an element, so a later walk must not go on past it. */
    private static final class Failed extends Cursor {
        private final Throwable failure;

        Failed(Throwable failure) {
            this.failure = failure;
        }

        @Override
        public Object next() {
            throw Core.unchecked(failure);
        }
    }
}
