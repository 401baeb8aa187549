package yeti.lang;

/**
 * What {@code ++} makes: a list, and a tree of the lists that follow it. Appending to such a list grows the tree
 * instead of wrapping the list, and the tree is taken apart in a loop, so appends may nest to any depth.
 */
@SuppressWarnings("serial")
final class Appended extends AList {
    /** Neither empty nor {@code Appended}. */
    private final AList front;

    /** A list or a {@link Both}. */
    private final Object back;

    private Appended(AList front, Object back) {
        this.front = front;
        this.back = back;
    }

    /** {@code front} is not empty. */
    static AList of(AList front, Object back) {
        return front instanceof Appended inner
                ? new Appended(inner.front, new Both(inner.back, back))
                : new Appended(front, back);
    }

    @Override
    public Object first() {
        return front.first();
    }

    @Override
    public AList rest() {
        AList next = front.rest();
        Object pending = back;
        while (Lists.isEmpty(next)) {
            if (!(pending instanceof Both both)) {
                return Lists.orNull((AList) pending);
            }
            if (both.left instanceof Both left) {
                pending = new Both(left.left, new Both(left.right, both.right));
            } else {
                next = (AList) both.left;
                pending = both.right;
            }
        }
        return of(next, pending);
    }

    private static final class Both {
        final Object left;
        final Object right;

        Both(Object left, Object right) {
            this.left = left;
            this.right = right;
        }
    }
}
