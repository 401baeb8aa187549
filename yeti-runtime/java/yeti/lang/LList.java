package yeti.lang;

/** A cell of a linked list. */
@SuppressWarnings("serial")
public class LList extends AList {
    private final Object first;
    private final AList rest;

    public LList(Object first, AList rest) {
        this.first = first;
        this.rest = Lists.orNull(rest);
    }

    @Override
    public Object first() {
        return first;
    }

    @Override
    public AList rest() {
        return rest;
    }
}
