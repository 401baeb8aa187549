package yeti.lang;

/** A function of two or more parameters with its first argument. */
@SuppressWarnings("serial")
final class Partial extends Fun {
    private final Fun function;
    private final Object first;

    Partial(Fun function, Object first) {
        this.function = function;
        this.first = first;
    }

    @Override
    public Object apply(Object second) {
        return function.apply(first, Core.taken(second, second = null));
    }

    @Override
    public Object apply(Object second, Object third) {
        return function.apply(first, second, Core.taken(third, third = null));
    }
}
