package yeti.lang;

/** What {@code :.} makes: a cell whose tail a function gives, once. */
@SuppressWarnings("serial")
public final class LazyList extends AList {
    /** Such lists are often endless, so no more elements than this are printed. */
    private static final int SHOWN = 101;

    private final Object first;

    /** The function, then the tail that it gave. Only a tail that is not empty is read without the lock. */
    private Object tail;

    public LazyList(Object first, Fun tail) {
        this.first = first;
        this.tail = tail;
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
        if (tail instanceof Fun function) {
            tail = Lists.orNull((AList) function.apply(null));
        }
        return (AList) tail;
    }

    @Override
    public String toString() {
        return show(SHOWN);
    }
}
