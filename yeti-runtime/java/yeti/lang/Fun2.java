package yeti.lang;

/** A function that does nothing until it has two arguments. */
@SuppressWarnings("serial")
public abstract class Fun2 extends Fun {
    public Fun2() {}

    @Override
    public abstract Object apply(Object first, Object second);

    @Override
    public Object apply(Object first) {
        return new Partial(this, first);
    }
}
